"""What the real luma.oled driver sends for a picture must give that picture."""

import random

import pytest
from luma.oled import device
from PIL import Image

from harness import load_result, oledcheck

FIVE_BUSES = ["spi4", "spi3", "i2c", "6800", "8080"]

# Chip (also the name of luma's class), width, height, buses.
MODULES = [
    ("ssd1306", 128, 64, FIVE_BUSES),
    ("ssd1306", 128, 32, ["spi4"]),
]


class Recorder:
    """A luma serial interface that writes a vector."""

    def __init__(self):
        self.lines = []
        self.sent = {"command": 0, "data": 0}

    def command(self, *values):
        self.lines.append("cmd " + bytes(values).hex(" "))
        self.sent["command"] += len(values)

    def data(self, values):
        self.lines.append("data " + bytes(values).hex(" "))
        self.sent["data"] += len(values)

    def cleanup(self):
        pass


def random_picture(mode, size):
    """Every channel is fully on or off, so that no depth or grey-scale table can change it."""
    source = random.Random(1306)
    bands = [
        Image.frombytes("L", size, bytes(source.choice((0, 255)) for _ in range(size[0] * size[1])))
        for _ in range(Image.getmodebands(mode))
    ]
    return Image.merge("RGB", bands) if mode == "RGB" else bands[0].convert(mode)


@pytest.mark.parametrize(
    ("chip", "width", "height", "bus"), [(*module, bus) for *module, buses in MODULES for bus in buses]
)
def test_panel_shows_the_picture(tmp_path, chip, width, height, bus):
    recorder = Recorder()
    display = getattr(device, chip)(recorder, width=width, height=height)
    picture = random_picture(display.mode, display.size)
    display.display(picture)
    vector = tmp_path / "luma.vec"
    vector.write_text("\n".join([f"panel {width}x{height}", "reset", *recorder.lines, "wait 2 frames"]))

    oledcheck("run", vector, "--chip", chip, "--bus", bus, "--out", tmp_path / "out")

    assert load_result(tmp_path / "out")["bytes"] == recorder.sent
    with Image.open(tmp_path / "out" / "panel.png") as panel:
        assert panel.size == picture.size
        assert panel.convert("RGB").tobytes() == picture.convert("RGB").tobytes()
