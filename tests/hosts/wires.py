"""Puts steps on each bus, within every chip's AC table. A `slip` step turns on the fault that it names."""

from .steps import MS, Step
from .waves import Wave

# Half a clock that meets the chip's cycle, set-up and hold times, in nanoseconds.
SPI_HALF = {"ssd1331": 90, "sh1106": 170, "ssd0300": 170}
OUTPUT_DELAY = 4  # from a clock edge to the data that it launches


def transfers(rig, steps):
    """Joins and splits commands and data as the host's bus layer does."""
    joined = []
    for step in steps:
        if rig.grouping == "run" and joined and step.kind == joined[-1].kind == "cmd":
            joined[-1] = Step("cmd", joined[-1].value + step.value)
        else:
            joined.append(step)
    for step in joined:
        if step.kind not in ("cmd", "data"):
            yield step
            continue
        size = rig.chunk if step.kind == "data" else 1 if rig.grouping == "byte" else 31
        for at in range(0, len(step.value), size):
            yield Step(step.kind, step.value[at : at + size], "rest" if at else "first")


class Wire:
    """Subclasses give `wave`, the clock's shorter `phase`, `send` and `other_device`."""

    def __init__(self, rng, rig):
        self.rng, self.rig, self.slip = rng, rig, ""

    def play(self, steps):
        wave, queue = self.wave, list(transfers(self.rig, steps))
        for step, following in zip(queue, [*queue[1:], Step("end")], strict=True):
            if step.kind in ("cmd", "data"):
                self.send(step, following)
            elif step.kind == "wait":
                wave.now += step.value
            elif step.kind == "reset":
                wave.set("res_n", 0, self.rng.choice([20_000, MS, 10 * MS]))
                wave.set("res_n", 1, self.rng.choice([20_000, MS]))
            elif step.kind == "power-cut":
                self.power_cut()
            elif step.kind == "slip":
                self.slip = step.value
            elif step.kind == "other" and self.rig.shared:
                self.other_device()


class Selected(Wire):
    """A bus with CS#. Subclasses give `word`."""

    def send(self, step, following):
        wave, level = self.wave, int(step.kind == "data")
        if "dc" in wave.levels:
            wave.set("dc", level, 2 * self.phase)
        for n, byte in enumerate(step.value):
            last = n == len(step.value) - 1
            if wave.levels["cs_n"]:
                self.select()
            self.word(byte, level, following if last else None)
            if self.rig.select == "byte" or last and self.rig.select == "transfer":
                wave.now += self.phase
                wave.set("cs_n", 1, 2 * self.phase)
            wave.now += 2 * self.phase * self.rig.byte_gap
        wave.now += self.phase * self.rng.randint(4, 12)

    def select(self):
        self.wave.set("cs_n", 0, 2 * self.phase)

    def other_device(self):
        slip, self.slip = self.slip, ""
        self.wave.set("other_cs", 0, 2 * self.phase)
        for byte in self.rng.randbytes(self.rng.randint(2, 40)):
            self.word(byte, 0, None)
        self.wave.now += 2 * self.phase
        self.wave.set("other_cs", 1, 4 * self.phase)
        self.slip = slip


class Spi(Selected):
    def __init__(self, rng, rig):
        super().__init__(rng, rig)
        self.phase = int(SPI_HALF.get(rig.chip, 50) * rig.slowness)
        self.lost_bits = rng.randint(1, 6)
        dc = {"dc": 0} if rig.bus == "spi4" else {}
        self.wave = Wave(sclk=rig.spi_mode >> 1, sdin=0, **dc, cs_n=1, res_n=1, other_cs=1)

    def select(self):
        if self.slip == "idle-edge":  # The SPI unit takes SCLK to its idle level only once CS# is low.
            self.wave.set("sclk", 0, 2 * self.phase)
            super().select()
            self.wave.set("sclk", 1, 2 * self.phase)
        else:
            super().select()

    def word(self, byte, level, following):
        """`following` is the step after a transfer's last word, and None for its other words."""
        bits = [byte >> n & 1 for n in (range(8) if self.slip == "lsb-first" else range(7, -1, -1))]
        bits = [level] * (self.rig.bus == "spi3") + bits + [0] * (self.slip == "clock-per-byte")
        early = None
        if following and self.slip in ("early-cs-bits", "early-cs-byte"):
            early, at = ("cs_n", 1), 0 if self.slip == "early-cs-byte" else len(bits) - self.lost_bits
        elif following and self.slip == "early-dc" and following.kind in ("cmd", "data"):
            early, at = ("dc", int(following.kind == "data")), len(bits) - self.lost_bits
        if early:
            self.clock(bits[:at])
            self.wave.set(*early)
        self.clock(bits[at:] if early else bits)

    def clock(self, bits):
        drive, phase, idle = self.wave.set, self.phase, self.rig.spi_mode >> 1
        for bit in bits:
            if self.rig.spi_mode & 1:
                drive("sclk", 1 - idle, OUTPUT_DELAY)
                drive("sdin", bit, phase - OUTPUT_DELAY)
                drive("sclk", idle, phase)
            else:
                drive("sdin", bit, phase - OUTPUT_DELAY)
                drive("sclk", 1 - idle, phase)
                drive("sclk", idle, OUTPUT_DELAY)


class Parallel(Selected):
    def __init__(self, rng, rig):
        super().__init__(rng, rig)
        self.phase = int(130 * rig.slowness)
        self.strobe, self.idle = ("e", 0) if rig.bus == "6800" else ("wr_n", 1)
        controls = {"e": 0, "rw": 0} if rig.bus == "6800" else {"wr_n": 1, "rd_n": 1}
        self.lines = [f"d{n}" for n in range(8)]
        self.wave = Wave(**dict.fromkeys(self.lines, 0), **controls, dc=0, cs_n=1, res_n=1, other_cs=1)

    def word(self, byte, level, following):
        for n, line in enumerate(self.lines[::-1] if self.slip == "lsb-first" else self.lines):
            self.wave.set(line, byte >> n & 1)
        self.wave.now += self.phase
        self.wave.set(self.strobe, 1 - self.idle, self.phase)
        self.wave.set(self.strobe, self.idle, self.phase)


class I2c(Wire):
    def __init__(self, rng, rig):
        super().__init__(rng, rig)
        self.phase, self.low, self.hold = int(1100 * rig.slowness), int(1400 * rig.slowness), 400
        self.single_commands = rig.grouping == "byte" and rng.random() < 0.5
        self.gives_up = rng.random() < 0.6  # at an address that nobody acknowledges
        self.wave = Wave(scl=1, sda=1, res_n=1)

    def send(self, step, following):
        is_data, address = step.kind == "data", self.rig.address << 1
        control = b"\x40" if is_data else b"\x80" if self.single_commands else b"\0"
        match self.slip, is_data:
            case ("no-control", _) | ("no-command-control", False):
                control = b""
            case "control-once", True if step.role == "rest":
                control = b""
            case (("lone-control" | "restart-after-control"), True):
                self.transfer(address, control, stop=self.slip == "lone-control")
                control = b""
            case ("single-command", False) | ("single-data", True):
                control = bytes([control[0] | 0x80])
            case "data-as-commands", True:
                control = b"\0"
            case "read-bit", _:
                return self.transfer(address | 1, control + step.value)
            case "shifted-address", _:
                return self.transfer(address << 1 & 255, control + step.value, answered=False)
            case "unshifted-address", _:
                return self.transfer(self.rig.address & ~1, control + step.value, answered=False)
            case "refused", _:
                return self.transfer(address, control + step.value, answered=False)
            case "hang", True:
                self.slip = "hung"
                return self.transfer(address, control + step.value[: len(step.value) // 2], stop=False)
            case "hung", _:
                return None
        return self.transfer(address, control + step.value)

    def transfer(self, address, payload, answered=True, stop=True):
        wave = self.wave
        if not wave.levels["scl"]:
            self.rise(1)
        wave.set("sda", 0, self.phase)
        wave.set("scl", 0, self.hold)
        for byte in bytes([address]) + (payload if answered or not self.gives_up else b""):
            for bit in [*(byte >> n & 1 for n in range(7, -1, -1)), int(not answered)]:
                self.rise(bit)
                wave.set("scl", 0, self.hold)
            wave.now += self.low * self.rig.byte_gap
        if stop:
            self.rise(0)
            wave.set("sda", 1, self.low * self.rng.randint(2, 12))

    def rise(self, bit):
        self.wave.set("sda", bit, self.low - self.hold)
        self.wave.set("scl", 1, self.phase)

    def other_device(self):
        if self.slip != "hung":
            self.transfer(
                self.rng.choice([0x48, 0x68, 0x76]) << 1, self.rng.randbytes(self.rng.randint(1, 8))
            )

    def power_cut(self):
        """The module's pull-ups lose their supply with it."""
        self.wave.set("scl", 0, 3000)
        self.wave.set("sda", 0, self.rng.choice([200, 1000, 5000]) * MS)
        self.wave.set("sda", 1, 3000)
        self.wave.set("scl", 1, 100 * MS)


WIRES = {"spi4": Spi, "spi3": Spi, "i2c": I2c, "6800": Parallel, "8080": Parallel}
