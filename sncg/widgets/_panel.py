"""Controls above a screen, and the thread that keeps the two in step."""

import contextvars
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import ipywidgets as ui
import plotly.graph_objects as go
from IPython import get_ipython
from IPython.display import display

from .. import words
from .._system.cancelling import Cancelled, unwanted
from .._system.sharing import sharing
from . import _source
from ._controls import Controls, parts
from ._frame import File, Frame
from ._screen import Event, Screen
from ._still import Still

_OPEN: dict["Panel", tuple[Any, Any]] = {}  # Each panel's cell, and which execution of it.
_GRACE_SECONDS = 0.1  # Outdated work may go on so long, so that a dragged slider gets pictures.
_FLUSH_SECONDS = 0.05
_SENDING_SECONDS = 0.002  # The worker stands aside so long, while the kernel sends its frame.


def _origin() -> tuple[Any, Any]:
    request = getattr(get_ipython(), "parent_header", None) or {}
    return request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")


def _explained(error: Exception) -> str:
    """An error's message, and the line of the user's own code that led to it."""
    message = str(error)
    if not isinstance(error, ValueError | OSError):
        message = f"{type(error).__name__}: {message}"
    lines = [words.warning(line) for line in message.splitlines()]
    for frame, number in reversed(list(traceback.walk_tb(error.__traceback__))):
        if frame.f_globals.get("__name__") == "__main__":
            (place,) = traceback.StackSummary.extract([(frame, number)])
            lines.append(f"In line {number} of {place.name}: {place.line}")
            break
    return "\n".join(lines)


class Panel(ui.VBox):
    """A live figure. `controls` holds its sliders by name, and `error` the last failure.

    The work is done by a thread that only lives while there is some. A newer value of a control
    cancels the work for the one before. Running a cell again closes the panels that it made.
    """

    children: tuple[ui.Widget, ...]
    _hold_seconds = _FLUSH_SECONDS

    def __init__(self, function: Callable[..., Any], controls: Controls, *rows: ui.Widget) -> None:
        self.controls = controls.widgets
        self.error: Exception | None = None
        self._function, self._controls, self._screen = function, controls, Screen(self._heard)
        self._source = _source.of_panel()
        self._stills: list[Still] = []
        self._displayed_by: Any = None
        self._lock = threading.RLock()
        self._worker: threading.Thread | None = None
        self._wanted = self._started = 0  # Requests are numbered.
        super().__init__([controls.row, *rows, self._screen], _dom_classes=["sncg-panel"])
        cell, execution = _origin()
        for panel, origin in list(_OPEN.items()):
            if cell and origin[0] == cell and origin[1] != execution:
                panel.close()
        _OPEN[self] = cell, execution
        controls.on_change = self._refresh
        self._refresh()

    def __repr__(self) -> str:
        return "<a live panel: run the notebook in Jupyter to use it>"

    def _ipython_display_(self) -> None:
        _, execution = _origin()
        if execution is None or execution != self._displayed_by:
            self._displayed_by = execution
            display(self._repr_mimebundle_(), raw=True)
            self._stills += [Still()] if execution else []

    @property
    def figure(self) -> go.Figure | None:
        """The Plotly figure on show, once the panel has caught up with its controls."""
        return self._caught_up().figure

    @property
    def text(self) -> str:
        """The verdict and the lines below it, once the panel has caught up with its controls."""
        return self._caught_up().text

    def edit(self) -> None:
        """Put the panel's source in a new cell below, to change and run. Elsewhere, print it."""
        if not self._source:
            raise ValueError("This panel was not made in a file or a cell, so it has no source.")
        if shell := get_ipython():
            shell.set_next_input(self._source)
        else:
            print(self._source)

    def wait(self, timeout: float | None = None) -> bool:
        """Wait until the panel has caught up with its controls, and say whether it has."""
        if worker := self._worker:
            worker.join(timeout)
        return self._worker is None

    def close(self) -> None:
        """Stop the work, and take the panel off the page."""
        if _OPEN.pop(self, None):
            with self._lock:
                self._started = self._wanted = self._wanted + 1
            for widget in [*parts(self), *self.controls.values()]:
                widget.close()
        super().close()

    @property
    def _busy(self) -> bool:
        return self._worker is not None

    def _caught_up(self) -> Frame:
        while self._busy:
            self.wait(0.05)
        if self.error:
            raise RuntimeError(f"The panel has nothing to show: {self.error}") from self.error
        return self._screen.shown

    def _heard(self, event: Event, frame: Frame) -> None:
        with self._showing_errors():
            if event["event"] == "still":
                for still in self._stills:
                    still.keep(frame.text, bytes(event["buffers"][0]))
            elif event["event"] == "file":
                self._hand_over(frame.files[event["index"]])
            else:
                self._answer(event, frame)

    def _answer(self, event: Event, frame: Frame) -> None:
        """Act on a click or another gesture in that frame."""

    def _hand_over(self, file: File) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, Path(file.name).name)
            file.write(path)
            self._screen.download(path.name, path.read_bytes())

    @property
    def _in_worker(self) -> bool:
        return threading.current_thread() is self._worker

    def _refresh(self) -> None:
        with self._lock:
            if self not in _OPEN or self._in_worker:
                return
            self._wanted += 1
            self._screen.state = "computing"
            if self._worker is None:
                # ipykernel finds the page through a context variable, which a new thread lacks.
                work = contextvars.copy_context().run
                self._worker = threading.Thread(
                    target=work, args=[self._work], name="sncg panel", daemon=True
                )
                self._worker.start()

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        """An exception in a thread or a callback would otherwise go unseen."""
        try:
            yield
        except Exception as error:
            self.error = error
            with self._lock:
                self._screen.show(Frame.of(_explained(error)), self._screen.state)

    @sharing
    def _work(self) -> None:
        try:
            while True:
                with self._lock:
                    if self._started == self._wanted:
                        self._screen.state, self._worker = "ready", None
                        return
                    request = self._started = self._wanted
                self.error = None
                with self._showing_errors(), suppress(Cancelled):
                    self._serve(request)
        except Exception as error:  # Not even its message could be sent.
            self.error = self._screen.unreachable = error
            self._worker = None

    def _serve(self, request: int) -> None:
        """Show the function's frames. Its earliest wait a moment, in case a better one follows.

        Later ones wait until the browser has drawn the one before, so that none queue up there.
        """
        late = time.monotonic() + _GRACE_SECONDS
        unwanted.set(lambda: request != self._wanted and time.monotonic() > late)
        waiting: list[Frame] = []
        flushing = threading.Lock()
        held_until, finished, shown = time.monotonic() + self._hold_seconds, threading.Event(), 0

        def is_due(frame: Frame) -> bool:
            if not shown:  # Even an outdated first picture: it follows a dragged slider.
                return True
            free = frame.playing or finished.is_set() or not self._screen.drawing
            return free and request == self._wanted

        def flush() -> None:
            nonlocal shown
            with self._showing_errors(), flushing:
                if not (waiting and is_due(waiting[0])):
                    return
                frame = waiting.pop()
                _ = frame.encoded  # This takes long, and a newer request may come meanwhile.
                with self._lock:
                    if self in _OPEN and is_due(frame):
                        shown += 1
                        self._screen.show(
                            frame, "refining" if request == self._wanted else "computing"
                        )
                time.sleep(_SENDING_SECONDS)

        def keep_flushing() -> None:
            while not finished.wait(_FLUSH_SECONDS):
                flush()

        sender = threading.Thread(target=contextvars.copy_context().run, args=[keep_flushing])
        sender.daemon = True
        sender.start()
        try:
            result = self._function(**self._controls.values())
            for each in result if isinstance(result, Iterator) else [Frame.of(result)]:
                if each is not None:
                    waiting[:] = [Frame.of(each)]
                    if time.monotonic() >= held_until:
                        flush()
                if request != self._wanted:
                    break
        finally:
            finished.set()
            sender.join()
            flush()
