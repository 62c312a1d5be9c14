"""oledcheck margins, on a core whose needs follow from its clock period."""

import math
import shlex

import pytest

from harness import ROOT, load_result, oledcheck, refusal

DESIGNS = ROOT / "tests" / "designs"


def binding(folder, *changes):
    text = (
        (DESIGNS / "oversampler.ini").read_text().replace("oversampler.sv", str(DESIGNS / "oversampler.sv"))
    )
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    path = folder / "core.ini"
    path.write_text(text)
    return path


def rows(folder):
    return {row["name"]: row for row in load_result(folder)["timing"]}


def check_needs(folder, period):
    """A level is sure to be sampled if it lasts a period. SDIN is taken from the sample before SCLK is first
    seen high, so it needs set-up and no hold; D/C# and CS# from that sample itself, so the reverse."""
    found = rows(folder)
    for name in ("tCLKH", "tCLKL", "tDSW", "tAH", "tCSH", "tRES"):
        assert found[name]["needed_ps"] == 1000 * math.ceil(period), name
        assert not found[name]["least_driven"]
    assert found["tcycle"]["needed_ps"] == 1000 * math.ceil(2 * period)
    for name in ("tAS", "tCSS", "tDHW"):
        assert found[name]["least_driven"], name
    assert found["tR"]["verdict"] == "unseen"


@pytest.fixture(scope="module")
def searched(tmp_path_factory):
    out = tmp_path_factory.mktemp("margins") / "it's here"
    return out, oledcheck("margins", "--core", DESIGNS / "oversampler.ini", "--out", out, status=1).stdout


def test_needs_follow_from_the_clock(searched):
    out, printed = searched
    check_needs(out, 62.5)
    assert "your core needs tCLKH of 63 ns; the chip promises 20\n" in printed
    rules = {found["rule"] for found in load_result(out)["findings"]}
    assert rules == {"tcycle", "tCLKH", "tCLKL", "tDSW", "tAH", "tCSH"}


def test_each_finding_has_a_waveform_and_a_command_that_fails_alike(searched, tmp_path):
    out, _ = searched
    for found in load_result(out)["findings"]:
        assert list((out / found["test"]).glob("wave*"))
        (line,) = (text for text in found["details"] if text.startswith("run it: oledcheck "))
        oledcheck(*shlex.split(line)[3:], "--out", tmp_path, status=1)
        errors = [one for one in load_result(tmp_path)["findings"] if one["severity"] == "error"]
        assert [(one["rule"], one["time_ps"]) for one in errors] == [("ram", found["time_ps"])]


def test_a_core_too_slow_for_relaxed_timing_gets_true_figures_and_can_be_waived(tmp_path):
    waivers = [f"--waive={rule}" for rule in ("tcycle", "tCLKH", "tCLKL", "tDSW", "tAH", "tCSH")]
    oledcheck(
        "margins", "--core", binding(tmp_path, ("16MHz", "3.2MHz")), "--out", tmp_path / "out", *waivers
    )
    check_needs(tmp_path / "out", 312.5)


def test_a_broken_core_gets_its_divergence_and_no_figures(tmp_path):
    core = binding(tmp_path, ("STUCK=0", "STUCK=1"))
    printed = oledcheck("margins", "--core", core, "--out", tmp_path / "out", status=1).stdout
    assert "fails on the easiest spi4 bus" in printed
    assert "page 0, column 0 holds AB, expected AA" in printed
    assert not rows(tmp_path / "out")


@pytest.mark.parametrize("bus", ["spi3", "6800", "8080"])
def test_the_bundled_core_meets_every_limit(tmp_path, bus):
    oledcheck("margins", "--chip", "ssd1306", "--bus", bus, "--out", tmp_path)
    found = rows(tmp_path)
    assert {name for name, row in found.items() if row["verdict"] != "pass"} == {"tR", "tF"}
    assert bus == "spi3" or 0 < found["tACC"]["worst_ps"] <= 140_000


def test_i2c_clock_times_are_searched_where_the_datasheet_has_them(tmp_path):
    """The core samples SCL at 50 MHz, so it is sure to see a level that lasts 20 ns."""
    oledcheck("margins", "--chip", "sh1106", "--bus", "i2c", "--out", tmp_path)
    found = rows(tmp_path)
    assert {name for name, row in found.items() if row["verdict"] != "pass"} == {"tR", "tF"}
    for name in ("tLOW", "tHIGH"):
        assert found[name]["needed_ps"] >= 20_000
        assert not found[name]["least_driven"]
    assert load_result(tmp_path)["compared"]["reads"] > 0


def test_bad_requests_are_refused(tmp_path):
    assert "give --chip" in refusal("margins", "--out", tmp_path)
    assert "from 200 ns" in refusal("run", "--chip", "ssd1306", "--set", "ease=1ns", "--out", tmp_path)
