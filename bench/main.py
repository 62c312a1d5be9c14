"""Measures each figure of docs/internals/speed.md beside its yardstick, and prints the table."""

import argparse
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import captures
import simulation
import start
from measure import KEPT, ROOT, Failed, Line, Settings, Skipped, run

ROWS: dict[str, Callable[[Settings], Iterator[Line]]] = {
    "lockstep": simulation.lockstep,
    "cocotb": simulation.cocotb,
    "sigrok": captures.sigrok,
    "vcd": captures.vcd,
    "host": simulation.host,
    "suite": simulation.suite,
    "linear": simulation.linear,
    "start": start.start,
    "ninja": start.ninja,
}
PROCESSORS = len(os.sched_getaffinity(0))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"of {', '.join(ROWS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="a tenth of the work, to try the script")
    shared = ROOT.parent / "shared" / "captures"
    parser.add_argument("--captures", type=Path, default=shared, metavar="DIR", help="holds ssd1306/*.sr")
    arguments = parser.parse_args()
    for row in set(arguments.rows) - set(ROWS):
        parser.error(f"unknown row '{row}' (the rows are {', '.join(ROWS)})")
    return arguments


def build_ahead(rows: list[str], settings: Settings) -> None:
    """Builds on every processor before anything is timed. A build that fails does so again in its row."""
    with ThreadPoolExecutor(PROCESSORS) as pool:
        if "cocotb" in rows:
            pool.submit(simulation.build_cocotb)
        if {"lockstep", "cocotb", "suite", "linear"} & set(rows):
            pool.submit(simulation.build_ours, "ssd1306")
        if "lockstep" in rows:
            pool.submit(simulation.build_ours, "ssd1331")
            for chip in simulation.SET_UP:
                pool.submit(simulation.build_bare, simulation.binding_of(chip), settings.scratch)
        if "host" in rows:
            pool.submit(simulation.build_host, settings.scratch, settings.scaled(simulation.HOST_IDLE_CYCLES))


def machine() -> str:
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or [os.uname().machine]
    verilator = " ".join(run("verilator", "--version").split()[:2])
    compiler = run("c++", "--version").splitlines()[0]
    return f"{PROCESSORS} processors ({names[0]}), {verilator}, {compiler}"


def print_row(row: str, settings: Settings) -> bool:
    """False if it could not be measured, and is not optional."""
    try:
        for line in ROWS[row](settings):
            print(line, flush=True)
    except Skipped as reason:
        print(Line(row, verdict=f"skipped: {reason}"), flush=True)
    except Failed as failure:
        print(Line(row, verdict="failed"), flush=True)
        print(f"bench: {row}: {failure}", file=sys.stderr)
        return False
    return True


def main() -> int:
    arguments = parse_arguments()
    rows = [row for row in ROWS if row in arguments.rows or not arguments.rows]
    with tempfile.TemporaryDirectory(dir=KEPT) as scratch:
        settings = Settings(Path(scratch), arguments.captures.absolute(), arguments.quick)
        print("bench: building", file=sys.stderr)
        build_ahead(rows, settings)
        print(f"{machine()}{'; --quick' if settings.quick else ''}\n")
        print(Line("Work", "oledcheck", "Beside", "Figure", "Target", "Verdict"))
        print("|---" * 6 + "|", flush=True)
        measured = [print_row(row, settings) for row in rows]
    return 0 if all(measured) else 2


if __name__ == "__main__":
    sys.exit(main())
