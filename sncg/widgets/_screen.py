"""The widget that shows a panel's frames.

Plotly's own `FigureWidget` is sent changes, so after a page reload it shows its first state.
Here the whole frame is the state, and the browser reports each one that it has drawn.
"""

import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from .._scenes.frame import Frame
from ..plots._canvas import packed

_HERE = Path(__file__).parent
_library = cache(get_plotlyjs)


class Screen(anywidget.AnyWidget):
    _esm = (_HERE / "screen.js").read_text(encoding="utf-8")
    _css = (_HERE / "screen.css").read_text(encoding="utf-8")
    library = traitlets.Unicode().tag(sync=True)
    frame = traitlets.Unicode().tag(sync=True)
    busy = traitlets.Bool().tag(sync=True)

    def __init__(self, on_click: Callable[[dict[str, Any]], None]) -> None:
        waiting = {"html": "<p>Starting. The very first start compiles the engine.</p>"}
        super().__init__(library=_library(), frame=to_json_plotly(waiting))
        self._on_click = on_click
        self._sent: float | None = None
        self.on_msg(self._hear)

    def __repr__(self) -> str:
        return "Screen()"

    @property
    def lag(self) -> float:
        """For how many seconds the newest frame has been waiting to be drawn."""
        sent = self._sent
        return 0 if sent is None else time.monotonic() - sent

    def show(self, frame: Frame) -> None:
        content = to_json_plotly({"figure": packed(frame.figure), "html": frame.text})
        if content != self.frame:
            self._sent = time.monotonic()
            self.frame = content

    def download(self, name: str, content: bytes) -> None:
        self.send({"name": name}, [content])

    def _hear(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        if "drawn" in message:
            self._sent = None
        else:
            self._on_click(message)
