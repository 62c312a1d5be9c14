"""oledcheck run on the bundled SSD1306: its files, verdicts and refusals."""

from pathlib import Path

import pytest

from harness import ROOT, load_result, oledcheck, refusal

SPI = ["--chip", "ssd1306", "--bus", "spi4", "--out", "out"]


def vector(text, name="test.vec"):
    Path(name).write_text(text)
    return name


def test_one_vector_writes_its_files():
    done = oledcheck("run", vector("reset\ncmd B2 03 10\ndata C5 11\n"), *SPI)
    result = load_result("out")
    assert (result["format"], result["verdict"]) == (1, "pass")
    assert result["bytes"] == {"command": 3, "data": 2}
    assert result["cycles"] > 0
    assert Path("out/ram.bin").read_bytes() == bytes(2 * 128 + 3) + b"\xc5\x11" + bytes(6 * 128 - 5)
    assert Path("out/panel.png").exists()
    assert not Path("out/wave.fst").exists()
    assert "2 RAM writes" in done.stdout


def test_waves_for_a_passing_test():
    oledcheck("run", vector("data 01"), *SPI, "--waves")
    assert "ram_expected" in Path("out/wave.gtkw").read_text()


def test_several_vectors_get_a_folder_each():
    Path("other").mkdir()
    oledcheck("run", vector("data 01"), vector("data 02 03", "other/test.vec"), *SPI)
    result = load_result("out")
    assert result["bytes"]["data"] == 3
    assert sorted(Path("out", test["name"], "ram.bin").read_bytes()[0] for test in result["tests"]) == [1, 2]


@pytest.mark.parametrize("text", ["reset\n", "reset\nwait 10us\n"])
def test_comparing_nothing_is_no_pass(text):
    oledcheck("run", vector(text), *SPI, status=1)
    assert [found["rule"] for found in load_result("out")["findings"]] == ["nothing-compared"]


def test_a_broken_limit_fails_unless_waived():
    arguments = ["run", vector("data A5 5A"), *SPI, "--set", "tDSW=14ns"]
    oledcheck(*arguments, status=1)
    [row] = [row for row in load_result("out")["timing"] if row["verdict"] == "fail"]
    assert (row["name"], row["limit_ps"], row["worst_ps"]) == ("tDSW", 15000, 14000)
    oledcheck(*arguments, "--waive", "tdsw")
    assert load_result("out")["findings"][0]["waived"]


def test_a_false_expectation_fails():
    done = oledcheck("run", vector("data 01\nexpect ram page 0 column 0: 02\n"), *SPI, status=1)
    assert "error[expect]" in done.stdout
    assert "test.vec:2" in done.stdout


def test_the_real_delay_after_display_on(tmp_path):
    """8.9: SEG and COM come on 100 ms after AFh. The bundled binding shortens that."""
    source = ROOT / "rtl_models" / "ssd1306" / "ssd1306.ini"
    text = source.read_text().replace("WakeUs=20", "WakeUs=100000").replace("wake = 20us", "wake = 100ms")
    text = text.replace("../common/", f"{source.parent.parent}/common/").replace(
        "    ssd1306", f"    {source.parent}/ssd1306"
    )
    (tmp_path / "slow.ini").write_text(text)
    oledcheck(
        "run", vector("cmd A5 AF\nwait 2 frames\n"), "--core", "slow.ini", "--bus", "spi4", "--out", "out"
    )
    result = load_result("out")
    assert 5_000_000 < result["cycles"] < 5_100_000
    assert result["compared"]["display_clocks"] >= 64 * 54


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--bus", "spi4"], "--chip"),
        (["--chip", "ssd1306", "--waive", "tDWS"], "did you mean"),
        (["--chip", "ssd1306", "--bus", "6800-16"], "6800-16"),
        (["missing.vec", *SPI], "missing.vec"),
    ],
)
def test_refusals(arguments, words):
    assert words in refusal("run", *arguments)


def test_an_old_result_does_not_outlive_a_refused_run():
    oledcheck("run", vector("data 01"), *SPI)
    assert "test.vec:1" in refusal("run", vector("dta 01"), *SPI)
    assert not Path("out/result.json").exists()
