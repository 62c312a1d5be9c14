"""The field cases beside the checkout: faults from public reports, with their right answers."""

import subprocess

from harness import ROOT, real_captures


def test_the_field_cases_hold():
    done = subprocess.run(
        [real_captures().parent / "field/run"], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
