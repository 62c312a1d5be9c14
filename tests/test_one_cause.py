"""Sound traffic from varied hosts gets silence, and traffic with one fault gets that cause alone."""

import pytest

from harness import PROGRAM
from hosts.trials import KINDS, SOUND, run_trial

SEED = 1
# Unnamed 3-wire SPI with no CS#, joined in mid-word, has nothing to align on: `check` asks for the pins.
REFUSED = {"sound-starts-late": {14}}


@pytest.mark.parametrize("kind", KINDS)
def test_check_names_the_one_cause(kind, tmp_path):
    trials = [
        run_trial(PROGRAM, tmp_path, SEED, kind, number) for number in range(15 if kind in SOUND else 1)
    ]
    missed = {trial.number: trial.account for trial in trials if trial.outcome != "right"}
    assert set(missed) == REFUSED.get(kind, set()), f"{missed}: see {tmp_path}"
    assert all("status 2" in account for account in missed.values())
