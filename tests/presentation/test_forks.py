import os
import sys

import pytest

from dil_sim.presentation.forks import on_two_cores, prepared

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks")


def test_every_item_is_answered_in_order_however_many_and_large():
    assert on_two_cores(lambda k: b"%d" % k * 999, range(300)) == [
        b"%d" % k * 999 for k in range(300)
    ]


def test_the_work_is_done_in_the_fork_that_prepared_for_it_which_then_ends():
    loaded = []
    with prepared(lambda: loaded.append(1), lambda x: (x, loaded, os.getpid())) as call:
        text, seen, child = call("a" * 200_000)
    assert (len(text), seen, loaded) == (200_000, [1], [])
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)


def test_what_a_fork_fails_to_do_is_done_here():
    here = os.getpid()
    with prepared(lambda: os._exit(1), lambda x: (len(x), os.getpid())) as call:
        assert call("a" * 200_000) == (200_000, here)
    assert on_two_cores(lambda k: b"x" if os.getpid() == here else 1 / 0, range(9)) == [b"x"] * 9


def test_an_error_is_raised_as_on_one_core():
    with pytest.raises(KeyError, match="ours"), prepared(list, {}.__getitem__) as call:
        call("ours")
    with pytest.raises(ZeroDivisionError):
        on_two_cores(lambda k: b"%d" % (1 // k), [2, 1, 0])


def test_a_system_that_refuses_to_fork_still_gets_its_answers(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    with prepared(list, len) as call:
        assert call("a" * 200_000) == 200_000
    assert on_two_cores(str.encode, ["a", "b"]) == [b"a", b"b"]
