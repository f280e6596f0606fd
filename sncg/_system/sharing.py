"""Work in a thread that must not keep a person waiting, nor the threads that talk to the page."""

import gc
import sys
import threading
import time
from contextlib import ContextDecorator

_TURN_SECONDS = 0.0005
_CALM_SECONDS = 10


class _Sharing(ContextDecorator):
    """Work within `with sharing:` changes two of Python's habits for a while.

    As long as it lasts, a thread that wants the interpreter waits for its turn 0.5 ms instead of 5.
    A message from or to the page takes a dozen such turns.

    Until the next pause, the garbage collector passes over what existed before. Looking through
    the imported libraries stops all threads for longer than a slider's whole answer. The work's
    own garbage is collected as usual, and the rest in that pause.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._threads = 0
        self._usual_turn = sys.getswitchinterval()
        self._worked = time.monotonic()
        self._frozen_modules = 0

    def __enter__(self) -> None:
        with self._lock:
            self._threads += 1
            if self._threads == 1:
                self._usual_turn = sys.getswitchinterval()
                sys.setswitchinterval(min(self._usual_turn, _TURN_SECONDS))
            if not self._frozen_modules:
                threading.Thread(target=self._tidy, name="sncg tidying", daemon=True).start()
            if self._frozen_modules < len(sys.modules):  # Work may import more, as Numba does.
                self._frozen_modules = len(sys.modules)
                gc.freeze()

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._threads -= 1
            self._worked = time.monotonic()
            if self._threads == 0:
                sys.setswitchinterval(self._usual_turn)

    def _tidy(self) -> None:
        while True:
            time.sleep(_CALM_SECONDS / 4)
            with self._lock:
                if not self._threads and time.monotonic() >= self._worked + _CALM_SECONDS:
                    self._frozen_modules = 0
                    gc.unfreeze()
                    if gc.isenabled():
                        gc.collect()
                    return


sharing = _Sharing()
