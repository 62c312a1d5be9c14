"""oledcheck host, on small designs of our own. Limits are from the SSD1306 datasheet, tables 13-3 to 13-6."""

import subprocess
from pathlib import Path

import pytest

from harness import ROOT, load_result, oledcheck, refusal

EXAMPLE = ROOT / "rtl_models/examples/host/spi_host.ini"
DESIGNS = ROOT / "tests/designs/hosts"


def run(binding, *options, status=0):
    done = oledcheck("host", binding, "--out", "out", *options, status=status)
    return load_result("out"), done.stdout


def rules(result, *severities):
    return {found["rule"] for found in result["findings"] if found["severity"] in severities}


def row(result, name):
    return next(timing for timing in result["timing"] if timing["name"] == name)


def ram():
    return Path("out/ram.bin").read_bytes()


def bind(top, bus, settings, rest, chip="ssd1306"):
    source = DESIGNS / f"{top}.sv"
    Path("host.ini").write_text(
        f'[host]\nchip = {chip}\nbus = {bus}\ntop = {top}\nsources = "{source}"\n{settings}\n{rest}\n'
    )
    return "host.ini"


def i2c_host(form, parameters="PushPull=0"):
    wires = {
        "inout": "sda_in = 0\n[pins]\nsda = sda_pad",
        "split": "sda_in = sda\n[pins]\nsda = sda_out",
    }
    settings = f"defines = INOUT={int(form == 'inout')}\nparameters = {parameters}"
    return bind(
        "i2c_host", "i2c", settings, f"[clocks]\nclk = 1600kHz\n[ports]\n{wires[form]}\nscl = scl_pad"
    )


def reader(form, delay, eager=0):
    wires = {
        "inout": "data_in = 0\n[pins]\nd = data",
        "split": "data_in = d[7:0]\n[pins]\nd = data_out\nd_enable = drive",
    }
    settings = f"defines = SAMPLED={'data' if form == 'inout' else 'data_in'}"
    pins = "cs_n = cs_n\ndc = dc\nwr_n = wr_n\nrd_n = rd_n"
    ports = f"delay = {delay}\neager = {eager}\n{wires[form]}"
    return bind("reader", "8080", settings, f"[clocks]\nclk = 100MHz\n[ports]\n{ports}\n{pins}")


def traced_signals():
    return subprocess.run(["fst2vcd", "out/wave.fst"], capture_output=True, text=True, check=True).stdout


def test_example_draws_its_chequerboard_untraced():
    result, text = run(EXAMPLE, "--supply", "pump")
    assert not result["findings"]
    assert result["bytes"]["command"] == 8
    assert result["bytes"]["data"] % 1024 == 0
    assert "until it repeated itself" in text
    assert ram()[3 * 128 : 4 * 128][::-1] == b"\xff" * 8 + (b"\0" * 8 + b"\xff" * 8) * 7 + b"\0" * 7 + b"\xff"
    assert "column_q" not in traced_signals()


def test_window_holds_the_chosen_time():
    run(EXAMPLE, "--for", "1ms", "--from", "500us", "--window", "10us")
    dump = traced_signals()
    assert "column_q" in dump
    times = [int(line[1:]) for line in dump.splitlines() if line.startswith("#")]
    assert sum(500e6 <= time <= 510e6 for time in times) >= 540  # both edges of 270 clocks
    assert not any(0 < time < 498e6 or time > 510e6 for time in times)  # a byte may straddle its start


def test_clock_exactly_at_the_limit_passes():
    result, _ = run(EXAMPLE, "--set-clock", "40MHz", "--for", "1ms")
    assert row(result, "tcycle")["worst_ps"] == 100_000
    assert result["cycles"] == 40_000


def test_fast_clock_fails_with_the_designs_signals():
    result, _ = run(EXAMPLE, "--set-clock", "clk_i=50MHz", "--bytes", "20", status=1)
    assert rules(result, "error") == {"tcycle"}
    assert row(result, "tcycle")["worst_ps"] == 80_000
    assert "column_q" in traced_signals()


@pytest.mark.parametrize("limit", [("--bytes", 1), ("--bytes", 8), ("--bytes", 300), ("--for", "100.3us")])
def test_stopping_in_mid_transfer_is_no_finding(limit):
    result, _ = run(EXAMPLE, *limit)
    assert not rules(result, "error", "warning")


def test_silence_is_not_a_pass():
    result, text = run(EXAMPLE, "--for", "15us", status=1)
    assert rules(result, "error") == {"no-traffic"}
    assert "in 15 us" in text


def test_count_that_is_not_reached_is_said():
    result, _ = run(EXAMPLE, "--for", "100us", "--frames", "1")
    assert rules(result, "warning") == {"fell-short"}


@pytest.mark.parametrize("form", ["inout", "split"])
def test_i2c_host_gets_its_acknowledge(form):
    result, text = run(i2c_host(form))
    assert rules(result, "error", "warning") == {"unwritten-glass"}  # it writes three bytes
    assert ram()[:3] == b"\x12\x34\x56"
    assert row(result, "tcycle")["worst_ps"] == 2_500_000
    assert "until $finish" in text


def test_another_address_is_not_acknowledged():
    result, text = run(i2c_host("inout"), "--address", "3D", status=1)
    assert rules(result, "error") == {"stopped", "no-traffic"}
    assert "no ACK" in text


def test_push_pull_sda_is_contention():
    result, _ = run(i2c_host("inout", "PushPull=1"))
    assert [found["count"] for found in result["findings"] if found["rule"] == "contention"] == [11]


def test_pins_that_move_in_one_clock_have_no_set_up_time():
    result, _ = run(i2c_host("inout", "HastyStop=1"), status=1)
    assert rules(result, "error") == {"tSD"}
    assert row(result, "tSD")["worst_ps"] == 0


@pytest.mark.parametrize(
    ("chip", "bus", "pins"),
    [
        ("ssd1306", "spi4", "sclk = sclk\nsdin = sdin\ndc = word[8]\ncs_n = cs_n"),
        ("ssd1309", "spi3", "sclk = sclk9\nsdin = sdin\ncs_n = cs_n"),
        ("ssd0300", "6800", "e = strobe\nd = word[7:0]\ndc = word[8]"),
        ("ssd1331", "8080-16", "wr_n = !strobe\nd = word[7:0]\ndc = word[8]\ncs_n = cs_n"),
    ],
)
def test_late_start_from_zeros_on_a_second_clock(chip, bus, pins):
    rest = f"[clocks]\nfast = 9MHz\nclk = 1MHz\n[ports]\nenable = 1\n[pins]\nres_n = !reset\n{pins}"
    result, _ = run(bind("sleeper", bus, "", rest, chip))
    assert not rules(result, "error")
    assert "short-byte" not in rules(result, "warning")
    assert result["bytes"]["command"] == 3
    assert ram()[:2] == (b"\0\x5a" if chip == "ssd1331" else b"\x5a\0")
    if chip != "ssd0300":  # its AC tables have no tRES
        assert row(result, "tRES")["worst_ps"] == 10_000_000


@pytest.mark.parametrize(
    ("form", "delay", "sampled"),
    [("inout", 13, 0x5A), ("inout", 14, 0xA5), ("split", 18, 0xA5), ("split", 19, 0x5A)],
)
def test_read_data_holds_only_from_tacc_to_tdhr(form, delay, sampled):
    result, _ = run(reader(form, delay), "--waive", "display-off")
    assert "contention" not in rules(result, "warning")
    assert ram()[:2] == bytes([0xA5, sampled])


def test_driving_d_before_toh_is_contention():
    result, _ = run(reader("split", 14, eager=1), "--waive", "display-off")
    assert "contention" in rules(result, "warning")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("dc = dc_o", "", ":4: the spi4 bus needs 'dc' in [pins]"),
        ("dc = dc_o", "dc = dc_o\nscl = 1", ":18: the spi4 bus has no pin 'scl'"),
        ("dc = dc_o", "dc = dc_out", ":17:"),
        ("= por", "= res_n", ":12: 'res_n' is not a harness wire"),
        ("spi4", "spi4 spi3", ":4: a host has one bus"),
        ("[pins]", "[ram]\ncell = 0\n[pins]", ":15: [ram] is for a [core]"),
        ("[host]", "[core]", "[pins] is for a [host]"),
        ("clk_i = 27MHz", "", "input 'clk_i' of spi_host is not connected; add it to [clocks]"),
        ("clk_i = 27MHz", "[ports]\nclk_i = 0", "a host needs [clocks]"),
    ],
)
def test_mistake_is_reported_at_its_line(old, new, message):
    text = EXAMPLE.read_text().replace("spi_host.sv", f'"{EXAMPLE.with_suffix(".sv")}"')
    Path("host.ini").write_text(text.replace(old, new))
    assert message in refusal("host", "host.ini")


def test_host_is_not_run_as_a_core():
    assert "oledcheck host" in refusal("run", "--core", EXAMPLE)


@pytest.mark.parametrize(
    ("sound", "faulty", "cause"),
    [
        ("sclk = sclk_o", "sclk = !sclk_o", "spi-mode"),
        ("word[~bit_q]", "word[bit_q]", "bit-order"),
        ("dc = dc_o", "dc = !dc_o", "inverted-pin"),
    ],
)
def test_a_fault_in_a_host_is_diagnosed_as_it_is_in_a_capture(sound, faulty, cause):
    for file in (EXAMPLE, EXAMPLE.with_suffix(".sv")):
        Path(file.name).write_text(file.read_text().replace(sound, faulty))
    result, _ = run(EXAMPLE.name, "--for", "5ms", status=1)
    assert rules(result, "error") - {timing["name"] for timing in result["timing"]} == {cause}
