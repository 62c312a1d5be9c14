"""oledcheck run with a capture in place of a vector."""

import zlib
from pathlib import Path

import pytest

from harness import load_result, oledcheck


@pytest.mark.parametrize("bus", ["spi4", "spi3", "i2c", "6800", "8080"])
def test_generated_waveform_replays(bus):
    reads = "cmd 03 10\nread ?? C5 11\n" if bus in ("6800", "8080") else ""
    Path("a.vec").write_text(f"reset\ncmd B2 03 10\ndata C5 11\n{reads}")
    oledcheck("gen", "a.vec", "--chip", "ssd1306", "--bus", bus, "-o", "a.vcd")
    oledcheck("run", "a.vcd", "--chip", "ssd1306", "--out", "out")
    result = load_result("out")
    assert (result["compared"]["ram_writes"], result["compared"]["reads"]) == (2, 2 if reads else 0)
    assert Path("out/ram.bin").read_bytes()[2 * 128 + 3 :][:2] == b"\xc5\x11"


@pytest.mark.parametrize(("name", "data", "crc"), [("spi", 84839, 0xFEBD4C34), ("i2c", 92496, 0xF1185639)])
def test_real_capture_replays_without_a_mismatch(captures, name, data, crc):
    oledcheck("run", captures / "ssd1306" / f"ssd1306-{name}.sr", "--chip", "ssd1306", "--out", "out")
    result = load_result("out")
    assert result["bytes"]["data"] == result["compared"]["ram_writes"] == data
    assert result["compared"]["display_clocks"] > 100_000
    assert zlib.crc32(Path("out/ram.bin").read_bytes()) == crc
