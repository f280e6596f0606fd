"""Controls above a screen, and the thread that keeps the two in step."""

import html
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import ipywidgets as ui
from IPython import get_ipython

from .._scenes.frame import Frame, paragraphs, warning
from ._controls import row
from ._screen import Screen

Scene = Callable[..., Frame | Iterable[Frame | None]]

_OPEN: dict["Panel", tuple[Any, Any]] = {}  # Each panel's cell, and which execution of it.


def _origin() -> tuple[Any, Any]:
    request = getattr(get_ipython(), "parent_header", None) or {}
    return request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")


class Panel(ui.VBox):
    """A live figure. `controls` holds its sliders by name, and `error` the last failure.

    The work is done by a thread that only lives while there is some. A newer value of a control
    cancels the work for the one before. Running a cell again closes the panels that it made.
    """

    def __init__(self, scene: Scene, controls: Mapping[str, ui.Widget], *more: ui.Widget) -> None:
        self.controls = dict(controls)
        self.error: Exception | None = None
        self._scene, self._screen = scene, Screen(self._clicked)
        self._lock = threading.RLock()
        self._worker: threading.Thread | None = None
        self._wanted = self._started = 0  # Requests are numbered.
        super().__init__([row(*controls.values()), *more, self._screen])
        self.add_class("sncg-panel")
        cell, execution = _origin()
        for panel, origin in list(_OPEN.items()):
            if cell and origin[0] == cell and origin[1] != execution:
                panel.close()
        _OPEN[self] = cell, execution
        for control in controls.values():
            control.observe(self._refresh, "value")
        self._refresh()

    def __repr__(self) -> str:
        return "<a live panel: run the notebook in Jupyter to use it>"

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
            for child in self.children:
                for widget in (*getattr(child, "children", ()), child):
                    widget.close()
        super().close()

    def _clicked(self, point: dict[str, Any]) -> None:
        """A click on a heat map's cell moves the sliders there. Some panels answer others."""
        if point["clicked"] == "cells":
            self.controls["scale"].value = float(point["x"])
            self.controls["alpha"].value = float(point["y"])

    def _sync(self, frame: Frame) -> None:
        """Bring the controls in line with the newest request's frame."""
        for name, most in frame.limits.items():
            self.controls[name].max = most

    @property
    def _in_worker(self) -> bool:
        return threading.current_thread() is self._worker

    def _refresh(self, _: Any = None) -> None:
        with self._lock:
            if self not in _OPEN:
                return
            self._wanted += 1
            self._screen.busy = True
            if self._worker is None:
                self._worker = threading.Thread(target=self._work, name="sncg panel", daemon=True)
                self._worker.start()

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        """An exception in a thread or a callback would otherwise go unseen."""
        try:
            yield
        except Exception as error:
            self.error = error
            plain = isinstance(error, ValueError | OSError)
            message = str(error) if plain else f"{type(error).__name__}: {error}"
            self._screen.show(Frame(None, paragraphs(warning(html.escape(message)))))

    def _work(self) -> None:
        while True:
            with self._lock:
                if self._started == self._wanted:
                    self._screen.busy, self._worker = False, None
                    return
                request = self._started = self._wanted
            self.error = None
            with self._showing_errors():
                self._serve(request)

    def _serve(self, request: int) -> None:
        result = self._scene(**{name: control.value for name, control in self.controls.items()})
        for frame in [result] if isinstance(result, Frame) else result:
            if frame and self in _OPEN:  # Even a late one: it follows a slider that is dragged.
                self._screen.show(frame)
            with self._lock:
                if request != self._wanted:
                    return
                if frame:
                    self._screen.busy = False
                    self._sync(frame)
