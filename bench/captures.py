"""The rows that read captures: beside sigrok-cli, and beside vcd2fst."""

import math
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measure import (
    PROGRAM,
    Line,
    Settings,
    Skipped,
    Word,
    growth,
    mean,
    require_same,
    run,
    timed,
    verdict,
)
from simulation import write_traffic

DECODERS = {
    "spi": ["-P", "spi:clk=CLK:mosi=MOSI:cs=CS", "-A", "spi=mosi-data"],
    "i2c": ["-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=address-write:data-write"],
}
# ssd1306-i2c.sr has 33 one-sample glitches on SCL. sigrok-cli loses their transfers, and `check` does not.
BYTES_LOST_BY_SIGROK = {"spi": 0, "i2c": 547}
SAMPLE_BYTES = 102_400


def check_command(settings: Settings, capture: Path) -> list[Word]:
    return [PROGRAM, "check", capture, "--chip", "ssd1306", "--out", settings.out]


def time_check(settings: Settings, capture: Path) -> float:
    return timed(*check_command(settings, capture), statuses=(0, 1))


def decoded_bytes(bus: str, annotations: str) -> int:
    """What reached the chip: on I2C, a transfer's bytes after its one control byte."""
    if bus == "spi":
        return len(annotations.splitlines())
    return sum(max(0, transfer.count("Data write") - 1) for transfer in annotations.split("Address write"))


def sigrok(settings: Settings) -> Iterator[Line]:
    for bus, decoder in DECODERS.items():
        capture = settings.captures / "ssd1306" / f"ssd1306-{bus}.sr"
        if not capture.exists():
            raise Skipped(f"no ssd1306/{capture.name} in the folder of --captures")
        (ours,) = mean(partial(time_check, settings, capture))
        start = time.perf_counter()
        annotations = run("sigrok-cli", "-i", capture, *decoder)
        theirs = time.perf_counter() - start
        count = decoded_bytes(bus, annotations) + BYTES_LOST_BY_SIGROK[bus]
        require_same("bytes", sum(settings.result()["bytes"].values()), count)
        times = theirs / ours
        sides = f"{ours:.3f} s", f"sigrok-cli, {theirs:.1f} s"
        yield Line(
            f"`check {capture.name}`", *sides, f"{times:.0f} times", "100 times", verdict(times >= 100)
        )


def write_vcd(settings: Settings, size: int) -> tuple[Path, int]:
    """A VCD of busy 4-wire SPI, of at least `size` bytes, and the data bytes that it carries."""
    vector, vcd = settings.scratch / "vcd.vec", settings.scratch / "busy.vcd"
    generate: list[Word] = [PROGRAM, "gen", vector, "--chip", "ssd1306", "--bus", "spi4", "-o", vcd]
    write_traffic(vector, "ssd1306", SAMPLE_BYTES)
    run(*generate)
    data_bytes = 2048 * math.ceil(
        SAMPLE_BYTES / 2048 * size / vcd.stat().st_size
    )  # time stamps only get longer
    write_traffic(vector, "ssd1306", data_bytes)
    run(*generate)
    return vcd, data_bytes


def time_busy_vcd(settings: Settings, vcd: Path, data_bytes: int) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    peak = settings.scratch / "peak"
    command = ["time", "--format=%M", f"--output={peak}", *check_command(settings, vcd)]
    (seconds,) = mean(partial(timed, *command))
    require_same("data bytes", settings.result()["bytes"]["data"], data_bytes)
    return seconds, int(peak.read_text()) * 1024 / 1e6


def vcd(settings: Settings) -> Iterator[Line]:
    size = settings.scaled(1_000_000_000)
    path, small_bytes = write_vcd(settings, size // 10)
    small, _ = time_busy_vcd(settings, path, small_bytes)
    path, data_bytes = write_vcd(settings, size)
    ours, peak = time_busy_vcd(settings, path, data_bytes)
    theirs = timed("vcd2fst", path, settings.scratch / "busy.fst")
    name = f"`check`, a VCD of {path.stat().st_size / 1e9:.2f} GB"
    path.unlink()
    times = theirs / ours
    yield Line(
        name,
        f"{ours:.2f} s",
        f"vcd2fst, {theirs:.1f} s",
        f"{times:.1f} times",
        "4 times",
        verdict(times >= 4),
    )
    yield Line("Its peak memory", figure=f"{peak:.0f} MB", target="under 64 MB", verdict=verdict(peak < 64))
    yield growth("`check`", small, ours, data_bytes / small_bytes)
