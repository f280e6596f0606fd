"""Work in a thread that must not keep a person waiting, nor the threads that talk to the page."""

import gc
import sys
import threading
import time
from contextlib import ContextDecorator

_TURN_SECONDS = 0.0005
_TIDY_SECONDS = 60  # The least between two full collections.
_CALM_SECONDS, _MOST_WAITS = 10, 12


class _Sharing(ContextDecorator):
    """While any thread is within `with sharing:`, two of Python's habits are changed.

    A thread that wants the interpreter waits for its turn 0.5 ms instead of 5. A message from or
    to the page takes a dozen such turns.

    The garbage collector passes over what existed before. Looking through the imported libraries
    stops all threads for longer than a slider's whole answer. So that nothing stays behind, a full
    collection follows the work now and then, if possible in a pause.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._threads = 0
        self._usual_turn = sys.getswitchinterval()
        self._tidied = self._worked = time.monotonic()
        self._tidying = False

    def __enter__(self) -> None:
        with self._lock:
            self._threads += 1
            if self._threads == 1:
                self._usual_turn = sys.getswitchinterval()
                sys.setswitchinterval(min(self._usual_turn, _TURN_SECONDS))
                gc.freeze()

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._threads -= 1
            if self._threads == 0:
                sys.setswitchinterval(self._usual_turn)
                gc.unfreeze()
            self._worked = time.monotonic()
            if gc.isenabled() and not self._tidying and self._worked > self._tidied + _TIDY_SECONDS:
                self._tidying = True
                threading.Thread(target=self._tidy, name="sncg tidying", daemon=True).start()

    def _tidy(self) -> None:
        for _ in range(_MOST_WAITS):
            began = time.monotonic()
            time.sleep(_CALM_SECONDS)
            if not self._threads and self._worked < began:
                break
        with self._lock:
            gc.unfreeze()
            gc.collect()
            if self._threads:
                gc.freeze()
            self._tidied, self._tidying = time.monotonic(), False


sharing = _Sharing()
