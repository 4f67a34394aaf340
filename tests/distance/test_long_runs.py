"""Interruption, time budgets and progress, on a code that no search settles."""

import os
import signal
import sys
import threading
import time
from itertools import count

import pytest
from reference import SEARCHES, net

from sage_hqc.distance.engine import Query
from sage_hqc.support import progress


@pytest.mark.parametrize("search", [None, *SEARCHES])
def test_ctrl_c_stops_a_search_and_keeps_its_bounds(search):
    B = net(23, 12)
    before = B.minimum_distance_bounds()

    def interrupt():
        # Only two of the searches get past the bound of the theorems in a short time.
        while search in (None, "shortening") and B._facts.bounds.lower <= before[0]:
            time.sleep(0.01)
        time.sleep(0.2)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        B.minimum_distance(search)
    lower, upper = B.minimum_distance_bounds()
    assert before[0] + (search in (None, "shortening")) <= lower < upper <= before[1]


def test_a_budget_ends_with_bounds():
    lower, upper = net(23, 12).minimum_distance_bounds(seconds=0.2)
    assert 14 <= lower < upper <= 46


def test_a_search_that_is_stopped_again_and_again_gets_the_same_word():
    whole = net(17, 7)._facts.engine.find(Query("shortening", 24, 176), 2)
    engine = net(17, 7)._facts.engine
    for calls in count(1):
        polls = count()
        outcome = engine.find(Query("shortening", 24, 176), 1, lambda: next(polls) < calls)  # noqa: B023
        if outcome.ended:
            break
    assert calls > 1
    assert outcome == whole


@pytest.mark.parametrize(
    ("setting", "terminal", "shown"),
    [(None, False, False), (None, True, True), (True, False, True), (False, True, False)],
)
def test_progress_shows_only_where_wanted(setting, terminal, shown, capsys, monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    net(23, 12).minimum_distance_bounds(0.2, progress=setting)
    printed = capsys.readouterr()
    assert (printed.out, "<= d <=" in printed.err) == ("", shown)
