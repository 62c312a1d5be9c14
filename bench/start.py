"""The rows on waiting: a first verdict, a cached start and a cold build."""

import shutil
from collections.abc import Iterator
from functools import partial

from measure import PROGRAM, ROOT, Failed, Line, Settings, Word, mean, timed, verdict

COLD = ["env", "CCACHE_DISABLE=1"]


def limit_line(work: str, seconds: float, limit: float) -> Line:
    return Line(
        work, figure=f"{seconds:.3g} s", target=f"under {limit:g} s", verdict=verdict(seconds < limit)
    )


def start(settings: Settings) -> Iterator[Line]:
    binding = ROOT / "rtl_models" / "examples" / "core" / "mini_oled.ini"
    vector = settings.scratch / "first.vec"
    vector.write_text("reset\ncmd B0 00 10\ndata 00..7E\n")
    command: list[Word] = [*COLD, f"OLEDCHECK_CACHE={settings.scratch / 'empty-cache'}", PROGRAM, "run"]
    command += [vector, "--core", binding, "--out", settings.out]
    first = timed(*command)
    if settings.result()["compared"]["ram_writes"] != 0x7F:
        raise Failed("the small core's writes were not all compared")
    yield limit_line("A small core's first verdict, empty cache", first, 15)
    yield limit_line("The same run, cached", mean(partial(timed, *command))[0], 0.3)


def ninja(settings: Settings) -> Iterator[Line]:
    copy = settings.scratch / "checkout"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build", "reports", ".git"))
    yield limit_line("A cold `ninja`", timed(*COLD, "ninja", cwd=copy), 240)
