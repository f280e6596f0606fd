import gc
import sys
import threading
import weakref

import pytest

from sncg._system import sharing as module
from sncg._system.sharing import sharing
from sncg.widgets._panel import _OPEN


def rest():
    for thread in threading.enumerate():
        if thread.name == "sncg tidying":
            thread.join(60)


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    for panel in list(_OPEN):  # Those of other tests may still be at work.
        panel.close()
        assert panel.wait(60)
    monkeypatch.setattr(module, "_CALM_SECONDS", 0.04)
    rest()


def garbage():
    gone, ring = threading.Event(), threading.Event()
    ring.itself = ring
    weakref.finalize(ring, gone.set)
    return ring, gone


def test_pythons_settings_come_back_when_the_last_work_ends_even_badly():
    usual = sys.getswitchinterval()

    @sharing
    def work():
        with sharing:
            pass
        assert sys.getswitchinterval() < usual
        assert gc.get_freeze_count()
        raise KeyError

    with pytest.raises(KeyError):
        work()
    assert sys.getswitchinterval() == usual
    rest()
    assert not gc.get_freeze_count()


def test_the_works_garbage_goes_as_usual_and_older_garbage_in_the_next_pause():
    older, older_gone = garbage()
    with sharing:
        newer, newer_gone = garbage()
        with sharing:
            del older, newer
            gc.collect()
        assert (older_gone.is_set(), newer_gone.is_set()) == (False, True)
    assert older_gone.wait(30)
