"""The rows that simulate: lock-step, cocotb, an idle host and the suite."""

import os
import random
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

import bare
from measure import (
    KEPT,
    PROGRAM,
    ROOT,
    Failed,
    Line,
    Settings,
    Skipped,
    growth,
    mean,
    require_same,
    run,
    timed,
    verdict,
)

COCOTB = "cocotb==1.8.1"  # 2.0 needs a newer Verilator than Debian 12 has
SET_UP = {"ssd1306": "8D 14 20 00", "ssd1331": "AD 8E A0 72"}
PICTURE_BYTES = {"ssd1306": 1024, "ssd1331": 12288}
TRAFFIC_BYTES = {"spi4": 50_000, "8080": 150_000}  # two to three million cycles
HOST_CLOCK_MHZ, HOST_IDLE_CYCLES, HOST_BUSY_CYCLES = 25, 50_000_000, 40_000


def binding_of(chip: str) -> Path:
    return ROOT / "rtl_models" / chip / f"{chip}.ini"


def write_traffic(path: Path, chip: str, size: int) -> Path:
    """Turns the display on, and sends two pictures of noise in turn, for about `size` bytes."""
    dice = random.Random(1)
    repeats = max(1, round(size / (2 * PICTURE_BYTES[chip])))
    pictures = "".join(f"data {dice.randbytes(PICTURE_BYTES[chip]).hex(' ')}\n" for _ in range(2))
    path.write_text(f"reset\ncmd {SET_UP[chip]} AF\nrepeat {repeats}\n{pictures}end\n")
    return path


def time_run(settings: Settings, vector: Path, chip: str, bus: str) -> float:
    return timed(PROGRAM, "run", vector, "--core", binding_of(chip), "--bus", bus, "--out", settings.out)


def rate(cycles: float, seconds: float) -> str:
    return f"{cycles / seconds / 1e6:.3g} M cycles/s"


@cache
def build_ours(chip: str) -> None:
    run(PROGRAM, "build", binding_of(chip))


build_bare = cache(bare.build_core)


def lockstep_line(settings: Settings, chip: str, bus: str) -> Line:
    vector = write_traffic(settings.scratch / "busy.vec", chip, settings.scaled(TRAFFIC_BYTES[bus]))
    recording, ram = settings.scratch / "pins.bin", settings.scratch / "bare-ram.bin"
    program = build_bare(binding_of(chip), settings.scratch)
    run(KEPT / "record", binding_of(chip), vector, bus, recording)
    bare_cycles = set()

    def time_bare() -> float:
        cycles, seconds = run(program, recording, bus, ram).split()
        bare_cycles.add(int(cycles))
        return float(seconds)

    ours, theirs = mean(partial(time_run, settings, vector, chip, bus), time_bare)
    result = settings.result()
    cycles = result["cycles"]
    require_same("cycles", {cycles}, bare_cycles)
    require_same("RAM", (settings.out / "ram.bin").read_bytes(), ram.read_bytes())
    if not all(result["compared"].get(kind) for kind in ("ram_writes", "display_clocks", "pixels")):
        raise Failed(f"a check compared nothing: {result['compared']}")
    share = theirs / ours
    sides = rate(cycles, ours), f"bare Verilator, {rate(cycles, theirs)}"
    return Line(f"Lock-step, {chip.upper()}, {bus}", *sides, f"{share:.0%}", "70%", verdict(share >= 0.7))


def lockstep(settings: Settings) -> Iterator[Line]:
    for chip in SET_UP:
        for bus in TRAFFIC_BYTES:
            yield lockstep_line(settings, chip, bus)


@cache
def build_cocotb() -> list[str | Path]:
    """The command that runs the testbench on a vector."""
    venv = KEPT / "venv"
    script = ROOT / "bench" / "cocotb_side.py"
    command: list[str | Path] = ["env", f"VIRTUAL_ENV={venv}", venv / "bin" / "python", "-B", script]
    command += [binding_of("ssd1306"), KEPT / "cocotb"]
    try:
        if not (venv / "bin" / "cocotb-config").exists():
            run("/usr/bin/python3", "-m", "venv", venv)
            run(venv / "bin" / "pip", "install", "--quiet", COCOTB)
        run(*command)
    except Failed as failure:
        raise Skipped(f"{COCOTB} cannot be set up: {str(failure).splitlines()[-1]}") from failure
    return command


def cocotb(settings: Settings) -> Iterator[Line]:
    vector = write_traffic(settings.scratch / "short.vec", "ssd1306", 2048)
    ram = KEPT / "cocotb" / "ram.bin"
    ram.unlink(missing_ok=True)
    output = run(*build_cocotb(), vector)
    if not ram.exists():
        raise Failed(f"the cocotb test failed:\n{output[-2000:]}")
    theirs = float((KEPT / "cocotb" / "rate").read_text())
    time_run(settings, vector, "ssd1306", "spi4")
    require_same("RAM", (settings.out / "ram.bin").read_bytes(), ram.read_bytes())
    write_traffic(vector, "ssd1306", settings.scaled(TRAFFIC_BYTES["spi4"]))
    ours = time_run(settings, vector, "ssd1306", "spi4")
    cycles = settings.result()["cycles"]
    times = cycles / ours / theirs
    sides = rate(cycles, ours), f"cocotb, {rate(theirs, 1)}"
    yield Line("Lock-step, SSD1306, spi4", *sides, f"{times:.0f} times", "50 times", verdict(times >= 50))


@cache
def build_host(scratch: Path, idle_cycles: int) -> tuple[Path, Path]:
    """The example host, made to wait `idle_cycles` before it sends: its binding, and the bare program."""
    example = ROOT / "rtl_models" / "examples" / "host"
    design = f"sources = {example}/spi_host.sv\nparameters = ResetClocks={idle_cycles // 2}"
    text = (example / "spi_host.ini").read_text().replace("sources = spi_host.sv", design)
    binding = KEPT / "idle_host.ini"
    binding.write_text(text.replace("27MHz", f"{HOST_CLOCK_MHZ}MHz"))
    run(PROGRAM, "build", binding)
    return binding, bare.build(binding, bare.HOST_MAIN, scratch)


def host(settings: Settings) -> Iterator[Line]:
    idle_cycles = settings.scaled(HOST_IDLE_CYCLES)
    binding, program = build_host(settings.scratch, idle_cycles)
    cycles = idle_cycles + HOST_BUSY_CYCLES
    bare_bytes = set()

    def time_bare() -> float:
        count, seconds = run(program, idle_cycles, cycles).split()
        bare_bytes.add(int(count))
        return float(seconds)

    length = f"{cycles // HOST_CLOCK_MHZ}us"
    time_host = partial(timed, PROGRAM, "host", binding, "--for", length, "--out", settings.out)
    ours, theirs = mean(time_host, time_bare)
    require_same("cycles", settings.result()["cycles"], cycles)
    require_same("bytes", {sum(settings.result()["bytes"].values())}, bare_bytes)
    share = theirs / ours
    sides = rate(cycles, ours), f"bare Verilator, {rate(cycles, theirs)}"
    yield Line("`host`, idle bus", *sides, f"{share:.0%}", "90%", verdict(share >= 0.9))


def processor_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def suite(settings: Settings) -> Iterator[Line]:
    buses = ["--bus", "8080"] if settings.quick else []
    seconds, used, work = [], [], []
    for jobs in (1, 2):
        own = Settings(settings.scratch / f"suite-{jobs}", settings.captures, settings.quick)
        command = ["run", "--core", str(binding_of("ssd1306")), *buses, "-j", str(jobs)]
        before = processor_seconds()
        seconds.append(timed(PROGRAM, *command, "--out", own.out))
        used.append(processor_seconds() - before)
        result = own.result()
        work.append((len(result["tests"]), result["cycles"], result["compared"]))
    require_same("tests, cycles or comparisons", work[0], work[1])
    times = seconds[0] / seconds[1]
    name = f"The SSD1306 suite ({work[0][0]:,} tests), `-j 2`"
    sides = f"{seconds[1]:.1f} s ({used[1]:.1f} s of CPU)", f"`-j 1`, {seconds[0]:.1f} s ({used[0]:.1f} s)"
    yield Line(name, *sides, f"{times:.2f} times", "1.8 times", verdict(times >= 1.8))


def linear(settings: Settings) -> Iterator[Line]:
    seconds, cycles = [], []
    for size in (20_480, 204_800):
        vector = write_traffic(settings.scratch / "busy.vec", "ssd1306", settings.scaled(size))
        seconds += mean(partial(time_run, settings, vector, "ssd1306", "spi4"))
        cycles.append(settings.result()["cycles"])
    yield growth("`run`", seconds[0], seconds[1], cycles[1] / cycles[0])
