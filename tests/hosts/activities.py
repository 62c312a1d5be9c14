"""What a sound program does once its first frame is on the glass."""

from . import drivers, pictures
from .drivers import PAGED, WINDOWED, cursor, frame, window
from .steps import Step, command, commands, data, wait

SCROLLS = {
    "ssd1306": ["26 00 00 00 07 00 FF", "27 00 00 07 01 00 FF", "A3 00 {rows},29 00 00 00 07 01"],
    "ssd1309": ["26 00 00 00 07 00 00 7F"],
    "ssd1315": ["27 00 00 00 07 00 7F"],
    "ssd0300": ["26 01 00 00 05"],
    "ssd1331": ["27 01 00 40 00 00"],
}


def start(rig):
    return [Step("reset"), *drivers.setup(rig)]


def text(rng, rig):
    """Strings at a cursor, whole or a character at a time."""
    steps = []
    for _ in range(rng.randint(1, 6)):
        characters = rng.randint(1, 8)
        column = rig.glass.column + rng.randint(0, rig.glass.width - 6 * characters)
        steps += cursor(column, rng.randrange(rig.glass.pages))
        strings = rng.choice([[characters], [1] * characters])
        steps += [data(pictures.text(rng, length)) for length in strings]
    return steps


def sprite(rng, rig, least_pages=1):
    """One sprite that moves."""
    glass, steps = rig.glass, []
    width, pages = rng.choice([8, 16, 24, 32]), rng.randint(least_pages, min(4, glass.pages))
    shape = b"".join(pictures.monochrome(rng, rng.choice(["shapes", "noise"]), width, pages))
    for _ in range(rng.randint(2, 5)):
        left, top = glass.column + rng.randrange(glass.width - width), rng.randint(0, glass.pages - pages)
        steps += [*window(left, left + width - 1, top, top + pages - 1), data(shape), wait(10)]
    return steps


def dirty_rectangles(rng, rig):
    glass, steps = rig.glass, []
    for _ in range(rng.randint(1, 5)):
        left, right = sorted(rng.choices(range(glass.width), k=2))
        top, bottom = sorted(rng.choices(range(glass.pages), k=2))
        pages = pictures.monochrome(rng, rig.picture, glass.width, glass.pages)[top : bottom + 1]
        steps += window(glass.column + left, glass.column + right, top, bottom)
        steps += [data(page[left : right + 1]) for page in pages]
    return steps


def double_buffer(rng, rig):
    """Draws in the half of RAM that a 32-row glass does not show, and then moves the start line there."""
    steps = []
    for top in [4, 0] * rng.randint(1, 2):
        pages = pictures.monochrome(rng, rig.picture, 128, 4)
        if rig.driver.framing in PAGED:
            steps += [step for p, page in enumerate(pages) for step in [*cursor(0, top + p), data(page)]]
        else:
            steps += [*window(0, 127, top, top + 3), data(b"".join(pages))]
        steps += [command(0x40 + 8 * top), wait(20)]
    return steps


def console(rng, rig):
    """Scrolls text by rewriting the top line and moving the start line past it."""
    steps = []
    for page in range(8):
        line = pictures.text(rng, rng.randint(1, 20)).ljust(128, b"\0")
        steps += [*cursor(rig.glass.column, page), data(line), command(0x40 + (page + 1) % 8 * 8), wait(5)]
    return steps


def scroll(rng, rig):
    listing = rng.choice(SCROLLS[rig.driver.chip]).format(rows=f"{rig.glass.height:02X}")
    line = "A1 00" if rig.driver.chip == "ssd1331" else "40"
    return [*commands(f"2E,{listing},2F"), wait(200), *commands(f"2E,{line}"), *frame(rng, rig)]


def fade(rng, rig):
    levels = range(255, 0, -rng.choice([8, 15, 50]))
    return [step for level in [*levels, *levels[::-1]] for step in [command(0x81, level), wait(2)]]


def flash(rng, rig):
    inverse, normal = (0xA7, 0xA4) if rig.driver.chip == "ssd1331" else (0xA7, 0xA6)
    return [command(inverse), wait(50), command(normal), wait(50)] * rng.randint(1, 3)


def sleep(rng, rig):
    if rig.driver.chip in ("ssd1306", "ssd1315") and rng.random() < 0.5:
        return [*commands("AE,8D 10"), wait(300), *commands("8D 14,AF")]
    return [command(0xAE), wait(300), command(0xAF)]


def restart(rng, rig):
    return [wait(100), *start(rig), *frame(rng, rig)]


def colour_sprite(rng, rig):
    width, height = rng.randint(1, 32), rng.randint(1, 24)
    return drivers.colour_block(
        rng, rig, rng.randint(0, 96 - width), rng.randint(0, 64 - height), width, height
    )


def drawing(rng, rig):
    steps = []
    for _ in range(rng.randint(2, 8)):
        (left, right), (top, bottom) = (sorted(rng.sample(range(size), 2)) for size in (48, 64))
        corners, ink = (left, top, right, bottom), (2 * rng.randrange(32), rng.randrange(64), 62)
        choices = [
            [command(0x21, *corners, *ink)],
            [command(0x26, rng.randrange(2)), command(0x22, *corners, *ink, *ink[::-1][:2], 0)],
            [command(0x23, *corners, left + 48, top)],
            [command(0x24, *corners)],
            [command(0x25, *corners)],
        ]
        steps += [*rng.choice(choices), wait(3)]
    return steps


def open_to(rig):
    """The activities that leave this driver's next frame where it belongs."""
    framing, glass = rig.driver.framing, rig.glass
    narrow = glass.width < {"ssd0300": 104, "ssd1331": 96}.get(rig.driver.chip, 128)
    conditions = {
        text: framing in PAGED,
        sprite: framing in WINDOWED,
        dirty_rectangles: framing in ("adafruit", "window"),
        double_buffer: glass == drivers.HALF and framing in ("adafruit", "window", *PAGED),
        console: framing in PAGED and glass.height == 64,
        # On a narrow glass, a scroll would bring in columns that were never written.
        scroll: rig.driver.chip in SCROLLS and framing not in ("stream", "digilent") and not narrow,
        colour_sprite: framing == "colour",
        drawing: framing == "colour",
    }
    special = [activity for activity, holds in conditions.items() if holds]
    return [frame, fade, flash, sleep, restart, *special, *special]


def several(rng, rig, count, choices=None):
    """Activities one after another, with the other device's turns between them."""
    steps = []
    for activity in rng.choices(choices or open_to(rig), k=count):
        steps += [*activity(rng, rig), Step("other"), wait(rng.choice([0.1, 2, 16]))]
    return steps
