"""Records what the luma.oled driver sends."""

import random

from PIL import Image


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
    """Every channel is fully on or off."""
    source = random.Random(1306)
    bands = [
        Image.frombytes("L", size, bytes(source.choice((0, 255)) for _ in range(size[0] * size[1])))
        for _ in range(Image.getmodebands(mode))
    ]
    return Image.merge("RGB", bands) if mode == "RGB" else bands[0].convert(mode)
