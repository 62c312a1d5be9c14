"""The diagnosis through `oledcheck check`: real drivers and real captures raise no false alarm."""

import pytest
from luma.oled import device

from harness import load_result, oledcheck, real_captures
from luma_traffic import Recorder, random_picture


def findings_of(folder, capture, chip, *flags, status=0):
    oledcheck("check", capture, "--chip", chip, "--out", folder / "out", *flags, status=status)
    return {found["rule"]: found for found in load_result(folder / "out")["findings"]}


def capture_of(folder, lines, chip, bus):
    vector = folder / "traffic.vec"
    vector.write_text("\n".join(["reset", *lines, "wait 20ms"]))
    oledcheck("gen", vector, "--chip", chip, "--bus", bus, "-o", folder / "traffic.vcd")
    return folder / "traffic.vcd"


def luma_traffic(driver, width, height):
    recorder = Recorder()
    display = getattr(device, driver)(recorder, width=width, height=height)
    picture = random_picture(display.mode, (width, height))
    display.display(picture)
    picture.paste(0, (8, 8, 13, 11))  # the colour driver sends only what has changed
    display.display(picture)
    return recorder.lines


def grave(findings):
    return {rule for rule, found in findings.items() if found["severity"] != "note"}


@pytest.mark.parametrize(
    ("chip", "width", "height", "bus", "quirks"),
    [
        ("ssd1306", 128, 64, "i2c", set()),
        ("ssd1306", 128, 32, "spi4", set()),
        ("ssd1306", 96, 16, "i2c", set()),
        ("ssd1306", 64, 48, "spi4", set()),
        ("ssd1306", 64, 32, "i2c", set()),
        ("ssd1309", 128, 64, "spi4", {"unknown-command"}),
        ("ssd1331", 96, 64, "spi4", {"invalid-argument"}),
    ],
)
def test_luma_is_not_blamed(tmp_path, chip, width, height, bus, quirks):
    capture = capture_of(tmp_path, luma_traffic(chip, width, height), chip, bus)
    assert grave(findings_of(tmp_path, capture, chip)) <= quirks
    module = ["--panel", f"{width}x{height}", "--rotation", "0"]
    if (width, height) == (96, 16):  # luma centres its picture, but that glass is on columns 0 to 95
        assert grave(findings_of(tmp_path, capture, chip, *module, status=1)) == {"misplaced-frame"}
    else:
        assert grave(findings_of(tmp_path, capture, chip, *module)) <= quirks


@pytest.mark.parametrize(
    ("driver", "width", "chip", "rule"),
    [
        ("sh1106", 128, "ssd1306", "sh1106-driver"),
        ("sh1106", 128, "ssd1309", "sh1106-driver"),
        ("ssd1306", 128, "ssd1331", "wrong-chip"),
        ("ssd1331", 96, "ssd1306", "wrong-chip"),
    ],
)
def test_another_chips_driver_is_named(tmp_path, driver, width, chip, rule):
    capture = capture_of(tmp_path, luma_traffic(driver, width, 64), chip, "spi4")
    findings = findings_of(tmp_path, capture, chip, status=1)
    assert grave(findings) == {rule} | ({"unknown-command"} if chip == "ssd1309" else set())  # its 8D 14
    assert driver.upper() in findings[rule]["message"]


@pytest.mark.parametrize(("address", "hint"), [("78", "8-bit"), ("1E", "7-bit"), ("50", "only at 3Ch")])
def test_traffic_for_another_address_says_which(tmp_path, address, hint):
    capture = capture_of(tmp_path, [f"stranger at {address}: 00 AE 8D 14 AF"], "ssd1306", "i2c")
    found = findings_of(tmp_path, capture, "ssd1306", status=1)["no-traffic"]
    assert f"address {address}h" in found["message"]
    assert hint in found["details"][-1]


@pytest.mark.parametrize("name", ["ssd1306-spi", "ssd1306-i2c", "ssd1306_ex1", "ssd1306_ex2"])
def test_real_captures_are_not_blamed(tmp_path, name):
    findings = findings_of(tmp_path, real_captures() / "ssd1306" / f"{name}.sr", "ssd1306")
    assert grave(findings) <= {"glitch"}


@pytest.mark.parametrize(
    ("driver", "width", "chip", "others"),
    [("ssd1306", 128, "ssd1306", []), ("sh1106", 128, "sh1106", []), ("ssd1331", 96, "ssd1331", [])],
)
def test_the_chip_is_found_from_its_drivers_traffic(tmp_path, driver, width, chip, others):
    capture = capture_of(tmp_path, luma_traffic(driver, width, 64), chip, "spi4")
    output = oledcheck("check", capture, "--out", "out").stdout
    result = load_result("out")
    assert (result["identified"]["chip"], result["identified"]["also_fit"]) == (chip, others)
    assert {row["chip"] for row in result["timing"]} == {chip}
    assert output.startswith(f"Chip: {chip.upper()}, as ")


def test_nonsense_with_no_set_up_gets_no_verdict(tmp_path):
    opcodes = (0xB4, 0xC1, 0xC5, 0x36, 0x3A, 0xE0, 0xE1, 0xF2)
    st7735 = ["cmd 01 11"] + [f"cmd {op:02X}\ndata 01 2C 2D" for op in opcodes]
    capture = capture_of(tmp_path, [*st7735, "cmd 2C", "data 00..FF"], "ssd1306", "spi4")
    done = oledcheck("check", capture, "--out", "out", status=2)
    assert "does not look like a display's bus" in done.stderr
    assert not (tmp_path / "out/result.json").exists()
