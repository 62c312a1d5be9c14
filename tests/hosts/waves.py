"""Levels over time, and their VCD file."""

import math
from bisect import bisect_right

NAMES = {
    "sclk": ["SCLK", "SCK", "clk"],
    "sdin": ["SDIN", "MOSI", "din"],
    "dc": ["DC", "oled_dc"],
    "cs_n": ["CS", "oled_cs", "cs_n"],
    "res_n": ["RES", "RST", "reset_n"],
    "other_cs": ["SD_CS"],
}


class Wave:
    def __init__(self, **levels):
        self.first = levels
        self.levels = dict(levels)
        self.changes = []  # (time, pin, level), in order of time
        self.now = 20_000
        self.start = 0

    def set(self, pin, level, then=0):
        """Drives a pin, and then lets some nanoseconds pass."""
        if self.levels[pin] != level:
            self.levels[pin] = level
            self.changes.append((self.now, pin, level))
        self.now += then

    def keep(self, start, end):
        """Cuts the capture down to these times."""
        low, high = (bisect_right(self.changes, time, key=lambda change: change[0]) for time in (start, end))
        self.first |= {pin: level for _, pin, level in self.changes[:low]}
        self.changes, self.start, self.now = self.changes[low:high], start, end

    def rewire(self, pin, level_of):
        self.first[pin] = level_of(self.first[pin])
        self.changes = [(t, p, level_of(level) if p == pin else level) for t, p, level in self.changes]

    def swap(self, one, other):
        pins = {one: other, other: one}
        self.first[one], self.first[other] = self.first[other], self.first[one]
        self.changes = [(time, pins.get(pin, pin), level) for time, pin, level in self.changes]

    def vcd(self, names, period):
        """The pins in `names`, as an analyser sees them that samples every `period` ns; 1 is exact."""
        codes = {pin: chr(ord("a") + n) for n, pin in enumerate(names)}
        count = len(names)
        rate = f"$comment Acquisition with {count}/{count} channels at {10**6 // period} kHz $end"
        lines = [rate] if period > 1 else []
        lines += ["$timescale 1ns $end", "$scope module capture $end"]
        lines += [f"$var wire 1 {codes[pin]} {name} $end" for pin, name in names.items()]
        lines += ["$upscope $end", "$enddefinitions $end", "#0"]
        lines += [f"{self.first[pin]}{code}" for pin, code in codes.items()]
        levels, last = dict(self.first), 0
        for time, pin, level in self.changes:
            if pin in codes and levels[pin] != level:
                levels[pin] = level
                sample = -((self.start - time) // period) * period
                if sample != last:
                    lines.append(f"#{sample}")
                    last = sample
                lines.append(f"{level}{codes[pin]}")
        return "\n".join([*lines, f"#{(math.ceil((self.now - self.start) / period) + 1) * period}\n"])


def channel_names(rng, rig, pins):
    absent = {"res_n": not rig.has_reset, "cs_n": rig.select == "tied", "other_cs": not rig.shared}
    pins = [pin for pin in pins if not absent.get(pin)]
    if rig.named:
        return {pin: rng.choice(NAMES.get(pin, [pin.upper()])) for pin in pins}
    # Probes go on a data bus in order, and on the other pins in any.
    bus = [pin for pin in pins if pin[1:].isdigit()]
    others = [pin for pin in pins if pin not in bus]
    return {pin: f"D{n}" for n, pin in enumerate(bus + rng.sample(others, len(others)))}
