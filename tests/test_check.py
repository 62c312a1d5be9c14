"""oledcheck check: its verdict and the files that it writes."""

import json
import re
import subprocess
import zlib

import pytest
from PIL import Image

from harness import load_result, oledcheck, real_captures, refusal

UPRIGHT = "reset\ncmd 8D 14 20 00 A1 C8\ndata 00*1024\ncmd AF\nwait 200ms\n"


def capture_of(folder, text, *options, chip="ssd1306", bus="spi4"):
    vector = folder / "host.vec"
    vector.write_text(text)
    capture = folder / "host.vcd"
    oledcheck("gen", vector, "--chip", chip, "--bus", bus, "--timing", "relaxed", *options, "-o", capture)
    return capture


def check(capture, out, *options, chip="ssd1306", status=0):
    return oledcheck("check", capture, "--chip", chip, "--out", out, *options, status=status).stdout


def findings(out):
    return {found["rule"]: found for found in load_result(out)["findings"]}


def lit(picture):
    picture = picture.convert("RGB")
    width, height = picture.size
    return {(x, y) for y in range(height) for x in range(width) if any(picture.getpixel((x, y)))}


def frames_of(out):
    index = json.loads((out / "frames.json").read_text())
    strip, height = Image.open(out / "frames.png"), index["height"]
    assert strip.size == (index["width"], height * index["pictures"])
    pictures = [strip.crop((0, top, strip.width, top + height)) for top in range(0, strip.height, height)]
    return index, pictures


def wave_times(out):
    dump = subprocess.run(["fst2vcd", out / "wave.fst"], capture_output=True, text=True, check=True).stdout
    return [int(time) for time in re.findall(r"^#(\d+)", dump, re.MULTILINE)]


def test_a_clean_capture_passes_and_is_listed(tmp_path):
    capture = capture_of(tmp_path, UPRIGHT + "cmd 21 05 7F 22 02 07\ndata 01 02 03\n")
    printed = check(capture, tmp_path / "out")
    assert "\nPASS" in printed
    assert "assumed-state" not in findings(tmp_path / "out")
    assert lit(Image.open(tmp_path / "out/panel.png")) == {(5, 16), (6, 17), (7, 16), (7, 17)}
    assert "│     ▀▄█ " in printed
    listing = (tmp_path / "out/commands.txt").read_text()
    assert re.search(r"\n +0\.20\d{7}  cmd +21 05 7F +Set Column Address", listing)
    assert re.search(r"data +01 02 03 +3 bytes from page 2, column 5\n", listing)
    assert "1024 bytes from page 0, column 0" in listing


@pytest.mark.parametrize(
    ("options", "size", "pixel"),
    [
        (["--panel", "64x48"], (64, 48), (8, 0)),
        (["--panel", "100X64"], (100, 64), (26, 0)),
        (["--rotation", "180"], (128, 64), (87, 63)),
    ],
)
def test_the_picture_is_that_of_the_module(tmp_path, options, size, pixel):
    rows = f"cmd A8 {size[1] - 1:02X}\n"
    capture = capture_of(tmp_path, UPRIGHT + rows + "data 00*40 01\n")
    check(capture, tmp_path / "out", *options, status=None)
    picture = Image.open(tmp_path / "out/panel.png")
    assert (picture.size, lit(picture)) == (size, {pixel})


def test_unknown_pixels_are_shaded(tmp_path):
    capture = capture_of(tmp_path, "reset\ncmd 8D 14 A1 C8 AF\ndata FF 00\n")
    assert "│█ ░░" in check(capture, tmp_path / "out", status=None)


def test_coarse_sampling_is_not_a_plain_pass(tmp_path):
    capture = capture_of(tmp_path, UPRIGHT, "--set", "tDSW=20ns")
    printed = check(capture, tmp_path / "out", "--resolution", "10ns")
    assert "PASS" not in printed
    assert "TIMING UNRESOLVED" in printed
    assert re.search(r"tDSW .* unresolved: sample at 400 MHz", printed)  # two samples in a margin of 5 ns
    result = load_result(tmp_path / "out")
    row = next(row for row in result["timing"] if row["name"] == "tDSW")
    assert (result["verdict"], row["deciding_rate_hz"]) == ("pass", 400_000_000)


def test_clock_rate_load_and_frame_rate(tmp_path):
    text = "style cs-held\n" + UPRIGHT + "repeat 20\ndata 00*1024\nwait 20ms\nend\n"
    check(capture_of(tmp_path, text, "--set", "tcycle=1us"), tmp_path / "out")
    result = load_result(tmp_path / "out")
    row = next(row for row in result["timing"] if row["name"] == "tcycle")
    assert row["mean_clock_hz"] == pytest.approx(1e6, rel=0.01)
    traffic = result["traffic"]
    assert traffic["frames"] == 21
    assert traffic["load"] == pytest.approx(21 * 8.192 / (21 * 8.192 + 600), rel=0.02)
    assert traffic["frame_hz"] == pytest.approx(20 / (0.2 + 20 * 0.008192 + 19 * 0.02), rel=0.02)


@pytest.mark.parametrize(
    "frame",
    [
        "data {0}*1024\n",
        "cmd 20 02 B0 00 10\ndata {0}*128\ncmd B1 00 10\ndata {0}*128\n",
        "cmd 20 01\ndata {0}*1024\n",
        "data {0}*8\nwait 50ms\ncmd 21 00 7F\n",
    ],
    ids=["window", "pages", "vertical", "bursts"],
)
def test_frames_are_whole_and_kept_once(tmp_path, frame):
    text = UPRIGHT + "".join(frame.format(value) for value in ["01", "03", "03", "01"])
    check(capture_of(tmp_path, text), tmp_path / "out")
    index, pictures = frames_of(tmp_path / "out")
    assert [shown["picture"] for shown in index["frames"]] == [0, 1, 2, 1]
    assert len(lit(pictures[2])) == 2 * len(lit(pictures[1])) > 0


def test_the_number_of_pictures_is_bounded(tmp_path):
    frames = "".join(f"data {value >> 8:02X} {value & 255:02X}\n" for value in range(300))
    check(
        capture_of(tmp_path, UPRIGHT + "cmd 21 00 01 22 00 00\n" + frames + "data FF FF\n"), tmp_path / "out"
    )
    index, _ = frames_of(tmp_path / "out")
    assert (index["pictures"], index["complete"]) == (256, False)
    assert len(lit(Image.open(tmp_path / "out/panel.png"))) == 16


@pytest.mark.parametrize(
    ("chip", "bus", "text"),
    [
        ("ssd1306", "i2c", UPRIGHT + "data 00..FF 07*9\nreset\ncmd B3\ndata 55\n"),
        ("ssd1306", "8080", UPRIGHT + "read ??*5\ndata 01 02\n"),
        ("ssd1306", "spi3", UPRIGHT + "data 01..20\ncmd 26 00 00 07 07 00 FF 2F\nwait 9 frames\n"),
        ("ssd1331", "6800-16", "reset\ncmd A0 72 25 00 00 5F 3F\nwait 5ms\nwords F800 0012*3 07E0\n"),
    ],
    ids=["reset", "reads", "scroll", "drawing"],
)
def test_the_vector_gives_the_same_ram(tmp_path, chip, bus, text):
    first, second = tmp_path / "first", tmp_path / "second"
    check(capture_of(tmp_path, text, chip=chip, bus=bus), first, "--bus", bus, chip=chip, status=None)
    again = capture_of(tmp_path, (first / "traffic.vec").read_text(), chip=chip, bus=bus)
    check(again, second, "--bus", bus, chip=chip, status=None)
    assert any((first / "ram.bin").read_bytes())
    assert (first / "ram.bin").read_bytes() == (second / "ram.bin").read_bytes()


def test_the_waveform_is_an_excerpt_round_the_first_error(tmp_path):
    capture = capture_of(tmp_path, UPRIGHT + "data 55*2048\nshort 5 bits of A5\ndata 55*2048\n")
    check(capture, tmp_path / "part", status=1)
    check(capture, tmp_path / "whole", "--waves", status=1)
    part, whole = wave_times(tmp_path / "part"), wave_times(tmp_path / "whole")
    assert len(part) < 7000 < 70000 < len(whole)
    assert part[1000] < findings(tmp_path / "part")["short-byte"]["time_ps"] < part[-1000]
    listing = (tmp_path / "part/commands.txt").read_text()
    assert re.search(r"data .*\[short-byte\]\n.* error\[short-byte\]: ", listing)


def test_the_excerpt_finds_an_error_that_is_recognised_at_the_end(tmp_path):
    text = "reset\ncmd 20 00\ndata 55*4096\ncmd AF\ndata 55*4096\n"  # the charge pump is never enabled
    check(capture_of(tmp_path, text), tmp_path / "out", "--supply", "pump", status=1)
    errors = [
        found["time_ps"] for found in findings(tmp_path / "out").values() if found["severity"] == "error"
    ]
    times = wave_times(tmp_path / "out")
    assert len(times) < 7000
    assert times[1000] < min(errors) < times[-1000]


def test_a_capture_is_never_removed_as_an_old_result(tmp_path):
    out = tmp_path / "out"
    check(capture_of(tmp_path, UPRIGHT), out)
    assert "another --out" in refusal("check", out / "wave.fst", "--chip", "ssd1306", "--out", out)
    assert (out / "wave.fst").exists()


def test_a_waived_error_does_not_fail(tmp_path):
    capture = capture_of(tmp_path, UPRIGHT, "--set", "tDSW=10ns")
    check(capture, tmp_path / "out", status=1)
    check(capture, tmp_path / "out", "--waive", "tDSW")
    assert findings(tmp_path / "out")["tDSW"]["waived"]


def test_traffic_for_another_device_is_an_error(tmp_path):
    capture = capture_of(tmp_path, "stranger at 50: 00 AE\n", bus="i2c")
    check(capture, tmp_path / "out", status=1)
    assert findings(tmp_path / "out")["no-traffic"]["severity"] == "error"
    assert "cannot be waived" in refusal("check", capture, "--chip", "ssd1306", "--waive", "no-traffic")


@pytest.mark.parametrize(
    "option",
    [
        "--panel 129x64",
        "--panel 0x8",
        "--panel big",
        "--supply mains",
        "--rotation 90",
        "--address 3E",
        "--vdd 0",
    ],
)
def test_a_bad_option_is_refused_and_leaves_no_old_result(tmp_path, option):
    capture = capture_of(tmp_path, UPRIGHT)
    check(capture, tmp_path / "out")
    assert option in refusal(
        "check", capture, "--chip", "ssd1306", "--out", tmp_path / "out", *option.split()
    )
    assert [path.name for path in (tmp_path / "out").iterdir()] == [".oledcheck"]


@pytest.mark.parametrize(
    ("name", "command", "data", "crc"),
    [("ssd1306-spi.sr", 2017, 84839, 0xFEBD4C34), ("ssd1306-i2c.sr", 2164, 92496, 0xF1185639)],
)
def test_real_captures(tmp_path, name, command, data, crc):
    check(real_captures() / "ssd1306" / name, tmp_path)
    assert load_result(tmp_path)["bytes"] == {"command": command, "data": data}
    assert zlib.crc32((tmp_path / "ram.bin").read_bytes()) == crc
    assert findings(tmp_path)["assumed-state"]["severity"] == "note"


def test_the_real_captures_show_the_same_frames(tmp_path):
    shown = []
    for name, rotation in [("ssd1306-spi.sr", 180), ("ssd1306-i2c.sr", 0)]:
        check(real_captures() / "ssd1306" / name, tmp_path / name, "--rotation", rotation)
        shown.append([pixels for pixels in map(lit, frames_of(tmp_path / name)[1]) if pixels])
    assert len(shown[0]) == 11
    assert shown[0] == shown[1]


def test_frames_with_no_set_up_give_their_picture(tmp_path):
    (tmp_path / "late.vec").write_text("cmd 22 00 FF 21 00 7F\ndata 00*128 FF*896\n")
    oledcheck("gen", "late.vec", "--chip", "ssd1306", "--bus", "i2c", "-o", "late.vcd")
    capture = tmp_path / "late.vcd"
    capture.write_text(capture.read_text().replace("res_n", "spare"))
    oledcheck("check", capture, "--chip", "ssd1306", "--out", "out")
    assert (tmp_path / "out" / "ram.bin").read_bytes() == bytes(128) + b"\xff" * 896
    assert "horizontal" in findings(tmp_path / "out")["assumed-state"]["message"]
    assert Image.open(tmp_path / "out" / "panel.png").convert("L").histogram()[255] == 128 * 56


def test_a_vector_is_checked_like_its_waveform(tmp_path):
    (tmp_path / "v.vec").write_text("reset\ncmd 8D 14 20 00 AF\ndata 01 02 03\n")
    oledcheck("check", "v.vec", "--chip", "ssd1306", "--bus", "i2c", "--out", "out")
    assert load_result("out")["bytes"] == {"command": 5, "data": 3}
    assert (tmp_path / "out/ram.bin").read_bytes()[:4] == bytes([1, 2, 3, 0])


def test_pages_of_128_bytes_overrun_the_ssd0300_which_has_no_other_mode(tmp_path):
    (tmp_path / "v.vec").write_text("reset\ncmd AD 8B AF B0 00 10\ndata 00..7F\ncmd B1 00 10\ndata 00..7F\n")
    output = oledcheck("check", "v.vec", "--chip", "ssd0300", "--bus", "i2c", status=1).stdout
    assert "error[page-overrun]" in output and "104" in output
    assert "20 00" not in output


@pytest.mark.parametrize(("vdd", "status"), [([], 0), (["--vdd", "2.4"], 0), (["--vdd", "1.8"], 1)])
def test_the_sh1106_is_held_to_the_tables_of_its_supply(tmp_path, vdd, status):
    """Its SPI clock cycle is at least 250 ns from 2.4 V up, and 500 ns below."""
    (tmp_path / "v.vec").write_text("reset\ncmd AF B0 00 10\ndata 01\n")
    oledcheck("gen", "v.vec", "--chip", "sh1106", "--bus", "spi4", "-o", "v.vcd")
    oledcheck("check", "v.vcd", "--chip", "sh1106", "--out", "out", *vdd, status=status)
    limits = {row["name"]: row["limit_ps"] // 1000 for row in load_result("out")["timing"]}
    assert limits["tcycle"] == (500 if status else 250)
