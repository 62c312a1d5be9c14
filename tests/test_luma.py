"""What the real luma.oled driver sends for a picture must give that picture."""

import struct

import pytest
from luma.oled import device
from PIL import Image, ImageChops

from harness import load_result, oledcheck
from luma_traffic import Recorder, random_picture

FIVE_BUSES = ["spi4", "spi3", "i2c", "6800", "8080"]
SEVEN_BUSES = ["spi4", "6800", "8080", "6800-9", "8080-9", "6800-16", "8080-16"]

# Monochrome: chip, width, height, buses.
MODULES = [
    ("ssd1306", 128, 64, FIVE_BUSES),
    ("ssd1306", 128, 32, ["spi4"]),
    ("ssd1309", 128, 64, FIVE_BUSES),
    ("ssd1315", 128, 64, FIVE_BUSES),
    ("ssd1315", 128, 32, ["spi4"]),
    ("sh1106", 128, 64, FIVE_BUSES),
]

# luma's class, where it does not have the chip's name.
DRIVERS = {"ssd1315": "ssd1306"}


def graded_picture():
    """Red grows to the right, green downwards, and blue to the left."""
    picture = Image.new("RGB", (96, 64))
    picture.putdata([(x * 255 // 95, y * 255 // 63, 255 - x * 2) for y in range(64) for x in range(96)])
    return picture


def panel_after(picture, chip, bus, out):
    """Has luma send the picture, and gives what the glass then shows."""
    width, height = picture.size
    recorder = Recorder()
    getattr(device, DRIVERS.get(chip, chip))(recorder, width=width, height=height).display(picture)
    vector = out.with_suffix(".vec")
    vector.write_text("\n".join([f"panel {width}x{height}", "reset", *recorder.lines, "wait 2 frames"]))

    oledcheck("run", vector, "--chip", chip, "--bus", bus, "--out", out)

    assert load_result(out)["bytes"] == recorder.sent
    with Image.open(out / "panel.png") as panel:
        assert panel.size == picture.size
        return panel.convert("RGB")


@pytest.mark.parametrize(
    ("chip", "width", "height", "bus"), [(*module, bus) for *module, buses in MODULES for bus in buses]
)
def test_panel_shows_the_picture(tmp_path, chip, width, height, bus):
    picture = random_picture("1", (width, height))
    assert panel_after(picture, chip, bus, tmp_path / "out").tobytes() == picture.convert("RGB").tobytes()


def test_sh1106_ram_is_saved_as_eight_pages_of_132_columns(tmp_path):
    picture = random_picture("1", (128, 64))
    panel_after(picture, "sh1106", "spi4", tmp_path / "out")
    ram = (tmp_path / "out" / "ram.bin").read_bytes()
    assert len(ram) == 1056
    pixels = picture.load()
    for page in range(8):
        sent = [sum(bool(pixels[x, 8 * page + bit]) << bit for bit in range(8)) for x in range(128)]
        # The cells are in the order of SEG, and luma's A1h puts column 2 on SEG129.
        assert list(ram[132 * page + 2 : 132 * page + 130]) == sent[::-1]


@pytest.mark.parametrize("bus", SEVEN_BUSES)
def test_colours_land_on_their_own_channels(tmp_path, bus):
    picture = random_picture("RGB", (96, 64))
    panel = panel_after(picture, "ssd1331", bus, tmp_path / "out")
    # Figure 12: red and blue reach only GS62, which is 123 of green's 125 clocks.
    for sent, shown, full in zip(picture.split(), panel.split(), (251, 255, 251), strict=True):
        assert list(shown.getdata()) == [full if value else 0 for value in sent.getdata()]


@pytest.mark.parametrize("bus", ["spi4", "6800-9", "8080-16"])
def test_graded_colours_are_within_a_step(tmp_path, bus):
    picture = graded_picture()
    panel = panel_after(picture, "ssd1331", bus, tmp_path / "out")
    # One step of 5, 6 and 5 bits, and 2 for the clock that figure 12 takes off every pulse.
    for (_, worst), step in zip(ImageChops.difference(panel, picture).getextrema(), (8, 4, 8), strict=True):
        assert worst < step + 2


def test_colour_ram_is_saved_as_big_endian_c_b_a(tmp_path):
    picture = graded_picture()
    panel_after(picture, "ssd1331", "8080-16", tmp_path / "out")
    cells = [(red >> 3) << 11 | (green >> 2) << 5 | blue >> 3 for red, green, blue in picture.getdata()]
    assert (tmp_path / "out" / "ram.bin").read_bytes() == struct.pack(f">{len(cells)}H", *cells)
