"""The widget that shows a panel's frames. Its other half is in `browser/`.

Plotly's own `FigureWidget` is sent changes, so after a page reload it shows its first state.
Here the whole frame is the state, and the browser reports each one that it has drawn.
"""

import gzip
import re
import time
import zlib
from collections import deque
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from plotly.offline import get_plotlyjs, get_plotlyjs_version

from .. import words
from ..plots._figure import CONFIG
from ._frame import Frame

Event = dict[str, Any]
Listener = Callable[[Event, Frame], None]
_SILENT_SECONDS = 1


def browser_files(*names: str) -> str:
    """Some of the files as one, without indents and comments."""
    files = (Path(__file__).parent / "browser" / name for name in names)
    source = "\n".join(file.read_text(encoding="utf-8") for file in files)
    return re.sub(r"^\s*(/[/*].*\n)?", "", source, flags=re.MULTILINE)


_OURS = browser_files("drawing.js", "charts.js", "gestures.js", "notebook.js", "screen.js")
_VERSION = f"{get_plotlyjs_version()}-{zlib.crc32(_OURS.encode()):x}"


@cache
def _library() -> bytes:
    source = f"const otherPlotly = globalThis.Plotly;\n{get_plotlyjs()}\n;{_OURS}"
    return gzip.compress(source.encode(), compresslevel=8)


class Screen(anywidget.AnyWidget):
    _esm = browser_files("loader.js")
    _css = browser_files("panel.css")
    library = traitlets.Unicode(_VERSION).tag(sync=True)
    config = traitlets.Dict(CONFIG).tag(sync=True)
    frame = traitlets.Unicode().tag(sync=True)
    state = traitlets.Enum(["computing", "refining", "ready"], "computing").tag(sync=True)
    # A panel that was never drawn scrolls into view if it is a notebook's first, or "asked".
    fresh = traitlets.Unicode("yes").tag(sync=True)

    def __init__(self, listener: Listener) -> None:
        self._listener = listener
        self._recent = deque([Frame.of("Starting…\nThe very first start compiles the engine.")], 8)
        self._number = self._drawn = 0
        self._heard = time.monotonic()
        self.unreachable: Exception | None = None
        super().__init__(frame=self._encoded(self.shown))
        self.on_msg(self._hear)

    def __repr__(self) -> str:
        return "Screen()"

    @property
    def shown(self) -> Frame:
        return self._recent[-1]

    @property
    def lag(self) -> float:
        """For how many seconds the browser has been two or more frames behind."""
        return time.monotonic() - self._heard if self._number - self._drawn >= 2 else 0

    @property
    def drawing(self) -> bool:
        """Whether a browser is at work on the newest frame. One that is silent for long is not."""
        return 0 < self._drawn < self._number and time.monotonic() - self._heard < _SILENT_SECONDS

    def show(self, frame: Frame, state: str) -> None:
        content = self._encoded(frame, self._number + 1)
        if not self.lag:
            self._heard = time.monotonic()
        self._number += 1
        self._recent.append(frame)
        with self.hold_sync():
            self.frame, self.state = content, state

    def download(self, name: str, content: bytes) -> None:
        self.send({"file": name}, [content])

    def _encoded(self, frame: Frame, number: int = 0) -> str:
        return f"[{number},{frame.encoded}]"

    def _hear(self, _: Any, event: Event, buffers: Any) -> None:
        if event["event"] == "library":
            self.send({"library": True}, [_library()])
        elif event["event"] == "drawn":
            self._drawn, self._heard = event["frame"], time.monotonic()
            self.fresh = ""
        elif event["event"] == "ping":
            self.send({})
            self._report_unreachable()
        elif (age := self._number - event.get("frame", self._number)) < len(self._recent):
            self._listener(event | {"buffers": buffers}, self._recent[-1 - age])

    def _report_unreachable(self) -> None:
        """The kernel's own thread can still reach the page where the worker's cannot."""
        if error := self.unreachable:
            self.unreachable = None
            cause = f"{type(error).__name__}: {error}"
            advice = "Upgrade ipykernel, and restart the kernel."
            text = f"{words.warning('This panel cannot reach the page.')}\n{cause}\n{advice}"
            self.show(Frame.of(text), "ready")
            self.send_state(["frame", "state"])
