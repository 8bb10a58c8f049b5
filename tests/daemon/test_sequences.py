"""Random sequences of commands, file changes, playlists and hotplugs.

Whatever came before, the daemon must settle on the picture that a fresh one draws from the same
settings and files. RAMPD_SEEDS takes one seed, or a range such as 100-199.
"""

import os
import random

import pytest

from steps import change_some_file, recover, take_random_step
from walk import Walk

ROUNDS = 8
MOST_STEPS_IN_A_ROUND = 12


def seeds():
    first, _, last = os.environ.get("RAMPD_SEEDS", "1-8").partition("-")
    return range(int(first), int(last or first) + 1)


def run_round(walk):
    is_quiet = walk.random.random() < 0.3
    count = walk.random.randint(2, MOST_STEPS_IN_A_ROUND)
    for step in [change_some_file] if is_quiet else [take_random_step] * count:
        step(walk)
        walk.check_settings()
    # Half of the faults are left to meet the next round's steps.
    if not walk.check_screen() and walk.random.random() < 0.5:
        recover(walk)
        assert walk.check_screen()


@pytest.mark.parametrize("seed", seeds())
def test_the_picture_is_a_fresh_daemons(tmp_path, seed):
    walk = Walk(tmp_path, random.Random(seed))
    walk.start()
    try:
        for _ in range(ROUNDS):
            run_round(walk)
        recover(walk)
        assert walk.check_screen()
    finally:
        print(walk.daemon.log())
        print(f"RAMPD_SEEDS={seed} repeats these steps:", *walk.history, sep="\n")
        walk.daemon.stop()
