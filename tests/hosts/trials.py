"""Makes one capture from a seed, runs `check` on it, and judges the answer."""

import json
import random
import shlex
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from . import activities
from .drivers import frame
from .faults import FAULTS
from .rigs import Rig, draw_rig
from .steps import wait
from .waves import channel_names
from .wires import WIRES

SOUND = ("sound", "sound-starts-late", "sound-ends-early")
BY_NAME = {fault.name: fault for fault in FAULTS} | {f"{f.name}-late": f for f in FAULTS if f.late}
KINDS = (*SOUND, *BY_NAME)
SAMPLE_PERIODS = (2, 5, 8, 10, 20, 25, 40, 50, 100, 125, 200, 250, 500, 1000)  # in nanoseconds
# These are true of a capture that ends before its first picture is whole and lit.
UNFINISHED = ("ram-never-written", "display-off", "unwritten-glass")


class Capture(NamedTuple):
    rig: Rig
    vcd: str
    true_warnings: tuple = ()


class Trial(NamedTuple):
    kind: str
    number: int
    outcome: str  # right, wrong, missed or false alarm
    account: str


def record(rng, wire):
    samples = wire.rig.samples
    period = max(p for p in SAMPLE_PERIODS if p * samples <= wire.phase) if samples else 1
    return wire.wave.vcd(channel_names(rng, wire.rig, wire.wave.first), period)


def sound_capture(rng, kind):
    rig = draw_rig(rng)
    wire, warnings = WIRES[rig.bus](rng, rig), rig.driver.quirks
    if rig.chip == "ssd1309" and not rig.names_chip:  # Its set-up is also an SSD1306's with no charge pump.
        warnings += ("no-charge-pump",)
    wave = wire.wave
    wire.play(activities.start(rig))
    set_up = len(wave.changes)
    wire.play(frame(rng, rig))
    first_picture = len(wave.changes)
    wire.play(activities.several(rng, rig, rng.randint(1, 4)))
    if kind == "sound-starts-late":
        start = rng.choice(wave.changes[: rng.choice([set_up, None])])[0]
        wire.play(activities.several(rng, rig, 1, [frame]))
        warnings += (
            ("no-reset",) if start <= wave.changes[set_up - 1][0] else ()
        )  # a set-up without its reset
        wave.keep(start, wave.now)
    elif kind == "sound-ends-early":
        last = rng.randrange(set_up // 2, len(wave.changes))
        wave.keep(0, wave.changes[last][0])
        warnings += UNFINISHED if last < first_picture else ()
    return Capture(rig, record(rng, wire), warnings)


def faulty_capture(rng, fault, late):
    rig = draw_rig(rng)
    while not fault.harms(rig):
        rig = draw_rig(rng)
    rig = replace(rig, **fault.rig(rng, rig))
    colour = rig.driver.framing == "colour"  # Its frames are up to twelve times as long.
    before, steps = [], activities.start(rig)
    if late:
        before, steps = steps + activities.several(rng, rig, 2 if colour else rng.randint(8, 24), [frame]), []
    steps += activities.several(rng, rig, 2 if colour else rng.randint(2, 3), [frame])
    if fault.varied:
        steps += activities.several(rng, rig, rng.randint(0, 2))
    wire = WIRES[rig.bus](rng, rig)
    wire.play([*before, *fault.steps(rng, rig, steps), wait(20)])
    fault.wave(wire.wave)
    return Capture(rig, record(rng, wire))


def rules(result, *severities):
    """Those that were raised in their own right, not as another's effect."""
    findings = result.get("findings", [])
    return {f["rule"] for f in findings if f["severity"] in severities and not f.get("caused_by")}


def judge_sound(capture, status, result):
    untrue = rules(result, "warning") - set(capture.true_warnings)
    return "right" if status == 0 and not untrue else "false alarm"


def judge_faulty(fault, status, result):
    beside = {row["name"] for row in result.get("timing", [])} | {"no-traffic"}
    if status not in (0, 1) or rules(result, "error") - beside - {fault.rule}:
        return "wrong"
    if fault.guess:
        return "right" if fault.rule in rules(result, "error", "warning") else "missed"
    return "right" if status == 1 and fault.rule in rules(result, "error") else "missed"


def run_trial(program, folder, seed, kind, number):
    """A trial that is not right leaves its capture, command line and output in a folder of its own."""
    rng, fault = random.Random(f"{seed} {kind} {number}"), BY_NAME.get(kind)
    capture = faulty_capture(rng, fault, kind != fault.name) if fault else sound_capture(rng, kind)
    folder = Path(folder).absolute() / f"{kind}-{seed}-{number}"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "capture.vcd").write_text(capture.vcd)
    line = [
        *map(str, [program, "check", folder / "capture.vcd", *capture.rig.flags(), "--out", folder / "out"])
    ]
    done = subprocess.run(line, capture_output=True, text=True, timeout=300, check=False)
    written = folder / "out" / "result.json"
    result = json.loads(written.read_text()) if written.exists() else {}
    status = done.returncode
    outcome = judge_faulty(fault, status, result) if fault else judge_sound(capture, status, result)
    raised = [f"{severity}s {sorted(rules(result, severity))}" for severity in ("error", "warning")]
    rig = capture.rig
    account = f"{folder.name} ({rig.driver.name}, {rig.bus}): {outcome}, status {status}, {', '.join(raised)}"
    if outcome == "right":
        shutil.rmtree(folder)
    else:
        wanted = fault.rule if fault else "silence"
        (folder / "command").write_text(f"# wanted: {wanted}\n# {rig}\n{shlex.join(line)}\n")
        (folder / "output").write_text(done.stdout + done.stderr)
    return Trial(kind, number, outcome, account)
