import gc
import sys
import threading
import weakref

import pytest

from sncg._system import sharing as module
from sncg.widgets._panel import _OPEN


@pytest.fixture
def sharing():
    for panel in list(_OPEN):  # Those of other tests may still be at work.
        panel.close()
        assert panel.wait(60)
    return module._Sharing()


def test_pythons_settings_come_back_when_the_last_work_ends_even_badly(sharing):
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
    assert (sys.getswitchinterval(), gc.get_freeze_count()) == (usual, 0)


def test_garbage_from_before_the_work_is_collected_after_it(sharing, monkeypatch):
    monkeypatch.setattr(module, "_TIDY_SECONDS", -1)
    monkeypatch.setattr(module, "_CALM_SECONDS", 0)
    gone, ring = threading.Event(), threading.Event()
    ring.itself = ring
    weakref.finalize(ring, gone.set)
    with sharing:
        del ring
        gc.collect()
        assert not gone.is_set()
    assert gone.wait(30)
