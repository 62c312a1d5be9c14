"""The SSD1315 core fades and blinks as appendix IV, 1.4.1 says."""

import subprocess
from itertools import groupby

import pytest

from harness import ROOT

CONTRAST = 0xCF


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fade")
    sources = [ROOT / "tests/designs/fade_bench.sv", ROOT / "rtl_models/ssd1315/ssd1315_fade.sv"]
    subprocess.run(["verilator", "--binary", "-Wno-lint", "--Mdir", folder, *sources], check=True)
    return folder / "Vfade_bench"


def steps(bench, setting, frames):
    """The contrast of each step, and the lengths in frames of all but the last."""
    text = subprocess.check_output([bench, f"+setting={setting:X}", f"+frames={frames}"], text=True)
    rows = [tuple(map(int, line.split()[1:])) for line in text.splitlines() if line.startswith("frame")]
    assert all(dark == (contrast == 0) for contrast, dark in rows)
    assert rows.pop() == (CONTRAST, 0)
    runs = [(contrast, len(list(run))) for (contrast, _), run in groupby(rows)]
    return [contrast for contrast, _ in runs], {length for _, length in runs[:-1]}


@pytest.mark.parametrize(("interval", "frames"), [(0, 8), (1, 16), (2, 24), (15, 128)])
def test_fading_goes_down_to_dark_and_stays(bench, interval, frames):
    levels, lengths = steps(bench, 0x20 | interval, 40 * frames)
    assert levels == sorted(levels, reverse=True)
    assert (levels[0], levels[-1], lengths) == (CONTRAST, 0, {frames})


def test_blinking_goes_down_and_up_again_and_again(bench):
    down, _ = steps(bench, 0x20, 1000)
    levels, lengths = steps(bench, 0x30, 1000)
    period = down[:-1] + down[:0:-1]
    assert levels[: 3 * len(period)] == 3 * period
    assert lengths == {8}


def test_an_interval_alone_fades_nothing(bench):
    assert steps(bench, 0x01, 100) == ([CONTRAST], set())
