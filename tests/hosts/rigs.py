"""A host's driver, bus and habits, and how its traffic is captured and given to `check`."""

from dataclasses import dataclass

from . import pictures
from .drivers import DRIVERS, HALF, Driver, Glass

BUSES = {"ssd0300": ["spi4", "i2c"], "ssd1331": ["spi4"]}


@dataclass
class Rig:
    driver: Driver
    glass: Glass
    chip: str
    bus: str
    picture: str
    grouping: str  # what one transfer of commands holds: a byte, a command or a run of them
    chunk: int  # the most data bytes in a transfer
    select: str  # CS# rises after each byte or transfer, is held low, or is tied low and not captured
    spi_mode: int
    slowness: float  # the clock's period, in units of the least that is legal
    byte_gap: int  # the pause between bytes, in clocks
    address: int
    shared: bool  # another device is on the bus
    samples: float  # in the clock's shorter phase; 0 if the times are exact
    named: bool
    has_reset: bool  # RES# is captured
    names_chip: bool
    names_panel: bool
    names_supply: bool

    @property
    def has_pump(self):
        return self.chip in ("ssd1306", "ssd1315", "sh1106")

    def flags(self):
        flags = ["--chip", self.chip] if self.names_chip else []
        flags += ["--panel", f"{self.glass.width}x{self.glass.height}"] if self.names_panel else []
        return flags + (["--supply", "pump"] if self.names_supply and self.has_pump else [])

    def __str__(self):
        settings = vars(self) | {"driver": self.driver.name, "glass": "x".join(map(str, self.glass[:2]))}
        return " ".join(f"{name}={value}" for name, value in settings.items())


def draw_rig(rng):
    driver = rng.choice(DRIVERS)
    glass = rng.choice(driver.glasses)
    bus = rng.choice(BUSES.get(driver.chip, ["spi4", "i2c", "spi4", "i2c", "spi3"]) * 3 + ["6800", "8080"])
    select = rng.choice(["byte", "transfer", "transfer", "transfer", "held", "tied"])
    if (driver.chip, bus) == ("ssd0300", "spi4"):
        select = "held"  # It loses the last data byte if CS# rises straight after it.
    # A 128x32 glass shows in its MUX ratio, but the columns of a narrower one must be given.
    needs_panel = (
        driver.name == "digilent" or glass != HALF and glass.height < 64 and driver.chip != "ssd0300"
    )
    return Rig(
        driver=driver,
        glass=glass,
        chip=driver.chip,
        bus=bus,
        picture=rng.choice(["text", "shapes", *pictures.STYLES]),
        grouping=rng.choice(["byte", "command", "run"]),
        chunk=rng.choice([16, 31, 32, 128, 1 << 16] if bus == "i2c" else [128, 1 << 16, 1 << 16]),
        select=select,
        spi_mode=rng.choice([0, 0, 3]),
        slowness=rng.choice([1, 1.25, 2.5, 4]),
        byte_gap=rng.choice([0, 0, 1, 3]),
        address=0x3D if driver.name == "ti" else rng.choice([0x3C, 0x3C, 0x3D]),
        shared=rng.random() < 0.25 and (bus == "i2c" or select in ("byte", "transfer")),
        samples=rng.choice([0, 0, 2.3, 4, 10.7]),
        named=rng.random() < 0.65,
        has_reset=rng.random() < (0.3 if bus == "i2c" else 0.75),
        names_chip=rng.random() < 0.7,
        names_panel=needs_panel or driver.name != "ti" and rng.random() < 0.5,
        names_supply=rng.random() < 0.3,
    )
