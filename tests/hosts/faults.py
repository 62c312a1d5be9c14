"""Faults that harm the picture: the rule that must name each, the hosts that it harms, and how it is made."""

from collections.abc import Callable
from typing import NamedTuple

from . import activities, pictures
from .drivers import HALF, PAGED, WINDOWED, cursor
from .steps import Step, command, data, opcode, wait


class Fault(NamedTuple):
    name: str
    rule: str
    harms: Callable  # (rig): whether it does harm there, and a capture can show that
    steps: Callable = lambda rng, rig, steps: steps
    rig: Callable = lambda rng, rig: {}  # the settings that it changes
    wave: Callable = lambda wave: None
    guess: bool = False  # the traffic could be meant, so a warning will do
    late: bool = False  # it can also begin after many sound frames
    varied: bool = False  # it harms any activity, not only whole frames


def spi(rig):
    return rig.bus in ("spi4", "spi3")


def i2c(rig):
    return rig.bus == "i2c"


def has_dc(rig):
    return rig.bus in ("spi4", "6800", "8080")


def has_cs(rig):
    return not i2c(rig) and rig.select != "tied"


def spi_transfers(rig):
    return spi(rig) and rig.select == "transfer"


def framing(*names):
    return lambda rig: rig.driver.framing in names and not rig.driver.quirks


windowed, paged, streamed = framing(*WINDOWED), framing(*PAGED), framing("stream")


def slip(name):
    return lambda rng, rig, steps: [Step("slip", name), *steps]


def each(change):
    """Replaces every step by the list that change(rig, step) gives; None keeps it."""

    def apply(rng, rig, steps):
        changed = [(step, change(rig, step)) for step in steps]
        return [new for step, news in changed for new in ([step] if news is None else news)]

    return apply


def edit(code, values_of):
    """Rewrites one command wherever it comes. With no values, it is dropped."""

    def change(rig, step):
        if opcode(step) != code:
            return None
        values = bytes(values_of(step.value))
        return [step._replace(value=values)] if values else []

    return each(change)


def drop(code):
    return edit(code, lambda old: [])


def as_data(role):
    return each(lambda rig, step: [data(step.value)] if step.kind == "cmd" and step.role == role else None)


def split_arguments(rig, step):
    return [command(step.value[0]), data(step.value[1:])] if step.kind == "cmd" and step.value[1:] else None


def move_columns(rng, rig, steps):
    """A glass is drawn where another has its columns."""
    column = 0 if rig.glass.column else 32 if rig.glass.width == 128 else 16

    def change(rig, step):
        if opcode(step) == 0x21:
            return [command(0x21, column, column + rig.glass.width - 1)]
        if step.role == "address" and opcode(step) < 0x20:
            return [command(0x10 | column >> 4 if opcode(step) & 0x10 else column & 15)]
        return None

    return each(change)(rng, rig, steps)


def wide_sprites(rng, rig, steps):
    sprites = activities.sprite(rng, rig, least_pages=2)
    return steps + edit(0x21, lambda old: [0x21, old[1], old[2] + 1])(rng, rig, sprites)


def cut_frames(rng, rig, steps):
    """The length overflows a host's buffer or a byte, or the loop stops half-way."""
    length = rng.choice([31, min(255, rig.glass.width), rig.glass.width * rig.glass.pages // 2])
    return each(lambda rig, step: [data(step.value[:length])] if step.role == "frame" else None)(
        rng, rig, steps
    )


def never_clear(rng, rig, steps):
    line = [*cursor(rig.glass.column, 0), data(pictures.text(rng, 5))]
    return [step for step in steps if step.role == "setup" or step.kind == "reset"] + line + [wait(500)]


def then_frames(*inserted):
    def apply(rng, rig, steps):
        return [*steps, wait(20), *inserted, *activities.several(rng, rig, 2, [activities.frame])]

    return apply


def refuse_start(rng, rig, steps):
    """The chip wakes after the charge pump's command, and before AFh."""
    codes = [opcode(step) for step in steps]
    awake = rng.randint(codes.index(0x8D) + 1, codes.index(0xAF))
    return [Step("slip", "refused"), *steps[:awake], Step("slip", ""), *steps[awake:]]


def restart_in_frame(rng, rig, steps):
    again = [step for step in activities.start(rig) if step.kind != "reset"]
    part = activities.frame(rng, rig)[0].value[: rng.randrange(100, 900)]
    return then_frames(data(part), wait(300), *again)(rng, rig, steps)


def second_writer(rng, rig, steps):
    """Another task writes its text between a page's address and its data."""
    pages = [n for n, step in enumerate(steps) if step.role == "frame"][-2 * rig.glass.pages :]
    steps = list(steps)
    for n in sorted(rng.sample(pages, 3), reverse=True):
        place = cursor(rig.glass.column + rng.randint(8, 30), rng.randrange(rig.glass.pages))
        steps[n:n] = [*place, data(pictures.text(rng, 4))]
    return steps


def stuck(name, pin, level, harms):
    def hold(wave):
        wave.rewire(pin, lambda _: level)

    return Fault(name, "stuck-pin", lambda rig: rig.named and harms(rig), wave=hold, varied=True)


def swapped(one, other, harms):
    name = f"{one}-{other}-swapped"
    return Fault(name, "swapped-pins", lambda r: r.named and harms(r), wave=lambda w: w.swap(one, other))


def slipped(name, rule, harms, late=True, varied=True):
    return Fault(name, rule, harms, slip(name), late=late, varied=varied)


def on_chip(chip):
    return lambda rng, rig: {"chip": chip, "names_chip": True, "names_panel": False, "names_supply": False}


def pumped(rig):
    return rig.chip in ("ssd1306", "ssd1315")


def names_pump(rng, rig):
    return {"names_chip": True, "names_supply": True}


def names_glass(rng, rig):
    return {"names_chip": True, "names_panel": True}


def sends(listing):
    return lambda rig: listing in rig.driver.setup and not rig.driver.quirks


# fmt: off
FAULTS = [
    # An analyser's sample may hold both the edge and the data that it launches, and so read the bit meant.
    Fault("mode-1", "spi-mode", spi, rig=lambda rng, r: {"spi_mode": 1, "samples": 0}, varied=True),
    Fault("mode-1-sampled", "spi-mode", lambda r: spi(r) and r.samples, rig=lambda rng, r: {"spi_mode": 1},
          guess=True),
    Fault("mode-2", "spi-mode", spi, rig=lambda rng, r: {"spi_mode": 2}, guess=True, varied=True),
    slipped("lsb-first", "bit-order", lambda r: spi(r) or has_dc(r) and r.named, late=False),
    slipped("idle-edge", "extra-clock", lambda r: spi_transfers(r) and r.spi_mode == 3),
    slipped("clock-per-byte", "extra-clock", lambda r: spi(r) and r.select != "byte"),
    slipped("early-cs-bits", "early-cs", spi_transfers),
    slipped("early-cs-byte", "early-cs", lambda r: spi_transfers(r) and r.grouping != "byte", varied=False),
    slipped("early-dc", "early-dc", lambda r: r.bus == "spi4" and r.driver.framing != "stream", varied=False),
    stuck("sdin-low", "sdin", 0, spi),
    stuck("sdin-high", "sdin", 1, spi),
    stuck("dc-low", "dc", 0, has_dc),
    stuck("dc-high", "dc", 1, has_dc),
    stuck("cs-high", "cs_n", 1, has_cs),
    stuck("reset-low", "res_n", 0, lambda r: r.has_reset and not i2c(r)),
    swapped("sclk", "sdin", spi),
    swapped("scl", "sda", i2c),
    swapped("dc", "cs_n", lambda r: r.bus == "spi4" and has_cs(r)),
    swapped("dc", "res_n", lambda r: r.bus == "spi4" and r.has_reset),
    Fault("dc-inverted", "inverted-pin", has_dc, wave=lambda w: w.rewire("dc", lambda level: 1 - level)),
    slipped("no-control", "missing-control-byte", i2c, late=False),
    slipped("no-command-control", "missing-control-byte", i2c, late=False),
    slipped("control-once", "missing-control-byte", lambda r: i2c(r) and r.chunk <= 32, varied=False),
    slipped("lone-control", "lone-control-byte", i2c, varied=False),
    slipped("restart-after-control", "lone-control-byte", i2c, varied=False),
    slipped("single-command", "single-control-byte", lambda r: i2c(r) and r.grouping != "byte", late=False),
    slipped("single-data", "single-control-byte", i2c, varied=False),
    slipped("data-as-commands", "data-as-commands", i2c, varied=False),
    slipped("read-bit", "no-traffic", i2c, late=False),
    slipped("shifted-address", "no-traffic", i2c, late=False),
    slipped("unshifted-address", "no-traffic", i2c, late=False),
    Fault("hang", "bus-hang", i2c, lambda rng, r, steps: [Step("slip", "hang"), *steps, wait(500)],
          late=True),
    Fault("setup-as-data", "commands-as-data", lambda r: not streamed(r), as_data("setup")),
    Fault("window-as-data", "commands-as-data", windowed, as_data("address"), guess=True, late=True),
    Fault("arguments-as-data", "arguments-as-data", lambda r: True, each(split_arguments)),
    Fault("no-mux-value", "missing-argument", sends("A8 {mux},D3"), edit(0xA8, lambda old: [0xA8]),
          guess=True),
    Fault("no-pump-value", "missing-argument", sends("8D 14,20"), edit(0x8D, lambda old: [0x8D]), names_pump),
    Fault("no-remap-value", "missing-argument", sends("A0 72"), edit(0xA0, lambda old: [0xA0])),
    Fault("column-offset", "misplaced-frame",
          lambda r: paged(r) and r.chip != "ssd0300" or windowed(r) and r.glass.width < 128,
          move_columns, names_glass, late=True, guess=True),
    Fault("window-end-128", "misplaced-frame", lambda r: windowed(r) and r.glass.width == 128,
          edit(0x21, lambda old: [0x21, 0, 128]), late=True),
    Fault("window-off-by-one", "misplaced-frame", framing("adafruit", "window"), wide_sprites, guess=True,
          late=True),
    Fault("off-glass-pages", "misplaced-frame", lambda r: streamed(r) and r.glass == HALF, drop(0x22),
          names_glass),
    Fault("vertical-mode", "misplaced-frame", lambda r: paged(r) and "20 0" in r.driver.setup,
          edit(0x20, lambda old: [0x20, 1]), guess=True),
    Fault("page-mode", "page-overrun", framing("adafruit", "window", "stream"),
          edit(0x20, lambda old: [0x20, 2])),
    Fault("no-mode", "page-overrun", lambda r: framing("adafruit", "window", "stream")(r) and r.has_reset,
          drop(0x20), lambda rng, r: {"names_chip": True}),
    Fault("short-frame", "short-frame", framing(*WINDOWED, "colour"), cut_frames, guess=True, late=True),
    Fault("no-clear", "unwritten-glass", lambda r: paged(r) and r.has_reset, never_clear, guess=True),
    Fault("second-reset", "lost-setup", lambda r: r.has_reset, then_frames(Step("reset")), late=True),
    Fault("power-cut", "lost-setup", i2c, then_frames(Step("power-cut")), late=True),
    Fault("not-ready", "not-ready", lambda r: i2c(r) and pumped(r), refuse_start, names_pump),
    Fault("display-off", "display-off", lambda r: r.has_reset or sends("AE")(r), drop(0xAF), guess=True),
    Fault("no-pump", "no-charge-pump", lambda r: pumped(r) and r.has_reset, drop(0x8D), names_pump),
    Fault("pump-off", "no-charge-pump", pumped, edit(0x8D, lambda old: [0x8D, 0x10]), names_pump),
    Fault("restart-in-frame", "stale-pointer", lambda r: r.driver.name == "arduboy" and r.has_reset,
          restart_in_frame, late=True),
    Fault("ssd1306-on-sh1106", "wrong-chip", lambda r: windowed(r) and r.glass[:2] == (128, 64),
          rig=on_chip("sh1106")),
    Fault("ssd1306-on-ssd1331", "wrong-chip", lambda r: r.chip == "ssd1306" and has_dc(r),
          rig=on_chip("ssd1331")),
    Fault("ssd1331-on-ssd1306", "wrong-chip", lambda r: r.chip == "ssd1331", rig=on_chip("ssd1306")),
    Fault("sh1106-on-ssd1306", "sh1106-driver", lambda r: r.chip == "sh1106", rig=on_chip("ssd1306")),
    Fault("two-writers", "interleaved-writes", paged, second_writer, guess=True, late=True),
]
# fmt: on
