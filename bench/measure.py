"""Timing commands, and the lines of the table."""

import json
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).absolute().parent.parent
PROGRAM = ROOT / "build" / "oledcheck"
KEPT = ROOT / "build" / "bench"  # builds of the other sides
SHORT_SECONDS, SHORT_RUNS = 4, 8

Word = str | Path | int


class Failed(Exception):
    """A command failed, or the two sides did different work."""


class Skipped(Exception):
    """An optional side cannot be had."""


@dataclass
class Settings:
    scratch: Path
    captures: Path
    quick: bool

    def scaled(self, work: int) -> int:
        return max(1, work // 10) if self.quick else work

    @property
    def out(self) -> Path:
        return self.scratch / "out"

    def result(self) -> Any:
        return json.loads((self.out / "result.json").read_text(encoding="utf-8"))


@dataclass
class Line:
    work: str
    ours: str = ""
    beside: str = ""
    figure: str = ""
    target: str = ""
    verdict: str = ""

    def __str__(self) -> str:
        return "| " + " | ".join(vars(self).values()) + " |"


def verdict(is_met: bool) -> str:
    return "met" if is_met else "missed"


def run(*command: Word, statuses: tuple[int, ...] = (0,), cwd: Path = ROOT) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False, cwd=cwd)
    if done.returncode not in statuses:
        output = (done.stdout + done.stderr)[-2000:]
        raise Failed(f"{' '.join(words)} ended with status {done.returncode}:\n{output}")
    return done.stdout


def timed(*command: Word, statuses: tuple[int, ...] = (0,), cwd: Path = ROOT) -> float:
    start = time.perf_counter()
    run(*command, statuses=statuses, cwd=cwd)
    return time.perf_counter() - start


def mean(*sides: Callable[[], float]) -> list[float]:
    """Each side's seconds: the mean of several runs if it is short. They take turns, so drift hits all."""
    times = [[side()] for side in sides]
    for _ in range(SHORT_RUNS - 1):
        for side, taken in zip(sides, times, strict=True):
            if taken[0] < SHORT_SECONDS:
                taken.append(side())
    return [sum(taken) / len(taken) for taken in times]


def require_same(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise Failed(f"the sides differ in {what}: {ours!r:.60} and {theirs!r:.60}")


def growth(command: str, short: float, long: float, work_ratio: float) -> Line:
    """Time at about ten times the work, scaled to exactly ten."""
    times = long / short * 10 / work_ratio
    sides = f"{long:.2f} s", f"a tenth, {short:.2f} s"
    name = f"{command}, ten times the work"
    return Line(name, *sides, f"{times:.1f} times", "11 times at most", verdict(times <= 11))
