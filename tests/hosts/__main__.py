"""Runs `check` on seeded hosts, sound or with one fault, and counts its answers by fault."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from .trials import KINDS, SOUND, run_trial

BUILD = Path(__file__).absolute().parents[2] / "build"
OUTCOMES = ("right", "wrong", "missed", "false alarm")


def row(name, cells):
    return f"{name:28}" + "".join(f"{cell:>12}" for cell in cells)


def main():
    parser = argparse.ArgumentParser(prog="python3 -m hosts", description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the kinds whose names hold one of these")
    parser.add_argument(
        "--count", type=int, default=5, help="trials of a fault; a sound kind gets ten times this"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, default=BUILD / "hosts", help="the folder for failing trials")
    parser.add_argument("--program", type=Path, default=BUILD / "oledcheck")
    options = parser.parse_args()
    kinds = [kind for kind in KINDS if any(word in kind for word in options.words or [""])]
    if not kinds:
        parser.error(f"no kind has such a name; choose from {', '.join(KINDS)}")
    counts = {kind: Counter() for kind in kinds}
    for kind in kinds:
        for number in range(options.count * (10 if kind in SOUND else 1)):
            trial = run_trial(options.program.absolute(), options.keep, options.seed, kind, number)
            counts[kind][trial.outcome] += 1
            if trial.outcome != "right":
                print(trial.account, flush=True)
    total = sum(counts.values(), Counter())
    print(row("", OUTCOMES))
    for kind, count in [*counts.items(), ("total", total)]:
        print(row(kind, [count[outcome] for outcome in OUTCOMES]))
    return int(total["right"] < total.total())


sys.exit(main())
