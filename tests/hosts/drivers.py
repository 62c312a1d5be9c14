"""Drivers that light real panels: the set-up of each, and how it sends a frame."""

from typing import NamedTuple

from . import pictures
from .steps import command, commands, data, wait


class Glass(NamedTuple):
    width: int
    height: int
    column: int = 0  # the first column of RAM that it shows
    com_pins: int = 0x12

    @property
    def pages(self):
        return self.height // 8

    @property
    def last_column(self):
        return self.column + self.width - 1


FULL, HALF = Glass(128, 64), Glass(128, 32, 0, 0x02)
ANY = (FULL, FULL, FULL, HALF, HALF, Glass(96, 16, 0, 0x02), Glass(72, 40, 28), Glass(64, 48, 32))
SH1106, SSD0300, SSD1331 = Glass(128, 64, 2), Glass(104, 48), Glass(96, 64)


class Driver(NamedTuple):
    name: str
    chip: str
    glasses: tuple
    framing: str  # a key of FRAMINGS, or "colour"
    setup: str  # CLEAR stands for a blank frame
    quirks: tuple = ()  # the warnings that are true of it


ADAFRUIT = "AE,D5 80,A8 {mux},D3 00,40,8D 14,20 00,A1,C8,DA {com},81 CF,D9 F1,DB 40,A4,A6,2E,AF"
U8G2 = "AE,D5 80,A8 {mux},D3 00,40,8D 14,20 00,A1,C8,DA {com},81 CF,D9 F1,DB 40,2E,A4,A6,CLEAR,AF"
MICROPYTHON = "AE,20 00,40,A1,A8 {mux},C8,D3 00,DA {com},D5 80,D9 F1,DB 30,81 FF,A4,A6,AD 30,8D 14,AF,CLEAR"
LUMA = "AE,D5 80,A8 {mux},D3 00,40,8D 14,20 00,A1,C8,DA {com},D9 F1,DB 40,A4,A6,81 CF,CLEAR,AF"
ASCII = "AE,D5 80,A8 {mux},D3 00,40,8D 14,20 02,A1,C8,DA {com},81 7F,D9 F1,DB 40,A4,A6,AF,CLEAR"
ONE_WINDOW = "AE,A8 {mux},8D 14,20 00,A1,C8,DA {com},81 7F,21 {first} {last},22 00 {page},AF"
VERTICAL = "AE,D5 80,A8 {mux},8D 14,20 01,A1,C8,DA {com},81 8F,A4,A6,AF"
SSD1309 = "AE,D5 A0,40,20 02,A1,C8,DA 12,81 6F,D9 D3,DB 20,2E,A4,A6,AF"
SSD1315 = "AE,D5 90,A8 {mux},D3 00,40,A1,C8,DA {com},81 B0,D9 22,DB 30,A4,A6,20 %s,AD 30,8D 14,CLEAR,AF"
SH1106_OWN = "AE,D5 50,A8 3F,D3 00,40,AD 8B,32,A1,C8,DA 12,81 80,D9 22,DB 35,A4,A6,CLEAR,AF"
TI = "AE,AD 8A,A8 1F,C8,A0,D8 05,40,81 5D,D9 11,D5 01,D3 00,AF"
SSD1331_SETUP = (
    "AE,A0 %s,A1 00,A2 00,A4,A8 3F,AD 8E,B0 0B,B1 31,B3 F0,8A 64,8B 78,8C 64,BB 3A,BE 3E,87 06,"
    "81 91,82 50,83 7D"
)
FOREIGN = ("unknown-command", "stray-argument")

DRIVERS = [
    Driver("adafruit", "ssd1306", ANY, "adafruit", ADAFRUIT),
    Driver("u8g2", "ssd1306", ANY, "u8g2", U8G2),
    Driver("micropython", "ssd1306", ANY, "window", MICROPYTHON),
    Driver("luma", "ssd1306", ANY, "window", LUMA),
    Driver("ascii", "ssd1306", ANY, "pages", ASCII),
    Driver("arduboy", "ssd1306", (FULL,), "stream", "D5 F0,8D 14,A1,C8,81 CF,D9 F1,AF,20 00"),
    Driver("one-window", "ssd1306", ANY, "stream", ONE_WINDOW),
    Driver("vertical", "ssd1306", ANY, "vertical", VERTICAL),
    # Its 22 p 00 has a start past its end, it never sets the low nibble, and it scans 64 rows.
    Driver("digilent", "ssd1306", (HALF,), "digilent", "AE,8D 14,D9 F1,A1,C8,DA 20,A6,AF",
           ("invalid-argument", "unknown-pointer", "mux-ratio")),
    Driver("u8g2-ssd1309", "ssd1309", (FULL,), "u8g2", SSD1309),
    Driver("luma-ssd1309", "ssd1309", (FULL,), "window", LUMA, FOREIGN),
    Driver("ssd1315-pages", "ssd1315", ANY, "pages", SSD1315 % "02"),
    Driver("ssd1315-window", "ssd1315", ANY, "window", SSD1315 % "00"),
    Driver("adafruit-ssd1315", "ssd1315", (FULL, HALF), "adafruit", ADAFRUIT),
    Driver("sh1106", "sh1106", (SH1106,), "pages", SH1106_OWN),
    Driver("u8g2-sh1106", "sh1106", (SH1106,), "u8g2", U8G2, FOREIGN),
    Driver("ti", "ssd0300", (SSD0300,), "pages", TI),
    Driver("ssd0300", "ssd0300", (SSD0300,), "pages", "AE,AD 8B,A8 2F,A0,C0,DA 12,40,81 80,A4,A6,CLEAR,AF"),
    Driver("digilent-ssd1331", "ssd1331", (SSD1331,), "colour", f"FD 12,{SSD1331_SETUP % 72},2E,CLEAR,AF"),
    Driver("ssd1331-256", "ssd1331", (SSD1331,), "colour", f"{SSD1331_SETUP % 32},AF"),
]  # fmt: skip


def cursor(column, page):
    return commands(f"B{page},0{column & 15:X},1{column >> 4}", "address")


def window(first, last, top, bottom):
    return [command(0x21, first, last, role="address"), command(0x22, top, bottom, role="address")]


def _by_page(address):
    def send(glass, pages):
        return [step for p, page in enumerate(pages) for step in [*address(glass, p), data(page, "frame")]]

    return send


def _whole(address, order=lambda pages: pages):
    return lambda glass, pages: [*address(glass), data(b"".join(map(bytes, order(pages))), "frame")]


def _glass_window(glass):
    return window(glass.column, glass.last_column, 0, glass.pages - 1)


FRAMINGS = {
    "adafruit": _whole(lambda glass: window(glass.column, glass.last_column, 0, 0xFF)[::-1]),
    "window": _whole(_glass_window),
    "vertical": _whole(_glass_window, lambda pages: zip(*pages, strict=True)),
    "stream": _whole(lambda glass: []),
    "pages": _by_page(lambda glass, p: cursor(glass.column, p)),
    "u8g2": _by_page(lambda glass, p: [command(0x40, role="address"), *cursor(glass.column, p)[::-1]]),
    "digilent": _by_page(lambda glass, p: commands(f"22 0{p} 00,10", "address")),
}
WINDOWED, PAGED = ("adafruit", "window", "vertical"), ("pages", "u8g2")


def colour_block(rng, rig, left, top, width, height):
    pixel_bytes = 1 if "A0 32" in rig.driver.setup else 2
    return [
        command(0x15, left, left + width - 1, role="address"),
        command(0x75, top, top + height - 1, role="address"),
        data(pictures.colour(rng, rig.picture, width, height, pixel_bytes), "frame"),
    ]


def frame(rng, rig):
    glass = rig.glass
    if rig.driver.framing == "colour":
        return colour_block(rng, rig, 0, 0, glass.width, glass.height)
    pages = pictures.monochrome(rng, rig.picture, glass.width, glass.pages)
    return FRAMINGS[rig.driver.framing](glass, pages)


def _clear(rig):
    if rig.driver.framing == "colour":
        return [*commands("25 00 00 5F 3F"), wait(5)]
    return FRAMINGS[rig.driver.framing](rig.glass, [bytes(rig.glass.width)] * rig.glass.pages)


def setup(rig):
    glass = rig.glass
    values = {"mux": glass.height - 1, "com": glass.com_pins, "page": glass.pages - 1}
    values |= {"first": glass.column, "last": glass.last_column}
    listing = rig.driver.setup.format(**{name: f"{value:02X}" for name, value in values.items()})
    parts = [_clear(rig) if part == "CLEAR" else commands(part, "setup") for part in listing.split(",")]
    return [step for part in parts for step in part]
