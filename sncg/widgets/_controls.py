"""Controls from the abbreviations that ipywidgets' `interact` takes."""

import inspect
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any

import ipywidgets as ui
import traitlets

from ..plots._style import label

SCALES = (0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 32, 48, 64, 96, 128)
_PRICES = (0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80)
NO_DEFAULT = inspect.Parameter.empty

Plan = tuple[type[ui.Widget], dict[str, Any]]  # A kind of widget, and its traits.


def prices(most: float = 32) -> list[float]:
    """Stops for a slider of σ(2), closest together around 2, where much changes.

    >>> prices(4)
    [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4]
    """
    return [price for price in _PRICES if price <= most]


def is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _slider(name: str, bounds: tuple[Any, ...], first: Any) -> Plan:
    low, high, *step = bounds
    if low > high or (step and step[0] <= 0):
        raise ValueError(f"{name} needs low <= high and a step above 0; got {bounds}.")
    whole = all(isinstance(number, numbers.Integral) for number in bounds)
    size = step[0] if step else 1 if whole else min(0.1, (high - low) / 10 or 0.1)
    if not is_number(first):
        first = low + (high - low) / 2 // size * size
    traits = {"min": low, "max": high, "step": size, "value": min(max(first, low), high)}
    if whole and traits["value"] == int(traits["value"]):
        return ui.IntSlider, traits | {"readout_format": ",d"}
    digits = max(
        len(f"{float(number):.6f}".rstrip("0").partition(".")[2]) for number in (low, size)
    )
    return ui.FloatSlider, traits | {"readout_format": f",.{digits}f"}


class _MenuWithNone(ui.Dropdown):
    """ipywidgets takes the value None for no choice, and would show an empty menu."""

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self._propagate_value()

    @traitlets.observe("value")
    def _propagate_value(self, _: Any = None) -> None:
        values = [value for _, value in self.options]
        self.index = values.index(self.value) if self.value in values else None


def _choice(name: str, options: Iterable[Any], first: Any) -> Plan:
    if isinstance(options, Mapping):
        pairs = [(str(text), value) for text, value in options.items()]
    else:
        options = list(options)
        if options and all(map(is_number, options)):
            stops = sorted({*options, first} if is_number(first) else set(options))
            texts = [(f"{float(stop):,g}", stop) for stop in stops]
            return ui.SelectionSlider, {
                "options": texts,
                "value": first if is_number(first) else stops[0],
            }
        named = all(isinstance(option, tuple) and len(option) == 2 for option in options)
        pairs = (
            options if named else [(getattr(each, "__name__", str(each)), each) for each in options]
        )
    if not pairs:
        raise ValueError(f"{name} must have at least one option; got none.")
    values = [value for _, value in pairs]
    kind = _MenuWithNone if any(value is None for value in values) else ui.Dropdown
    return kind, {"options": pairs, "value": first if first in values else values[0]}


def _plan(name: str, given: Any, first: Any) -> Plan:
    if isinstance(given, bool):
        return ui.Checkbox, {"value": first if isinstance(first, bool) else given, "indent": False}
    if isinstance(given, str):
        return ui.Text, {
            "value": first if isinstance(first, str) else given,
            "continuous_update": False,
        }
    if is_number(given):
        return _slider(name, tuple(sorted((-given, 3 * given))) if given else (given, 1), given)
    if isinstance(given, tuple) and len(given) in (2, 3) and all(map(is_number, given)):
        return _slider(name, given, first)
    if isinstance(given, Iterable):
        return _choice(name, given, first)
    raise TypeError(
        f"{name} must be (low, high), (low, high, step), a list, a range, a bool, a text, a widget "
        f"or a function of earlier controls; got {given!r}."
    )


def _update(widget: ui.Widget, traits: dict[str, Any]) -> None:
    """Give a control new bounds or options. It keeps its value, or takes the nearest."""
    if "options" not in traits:
        with widget.hold_trait_notifications():
            for key in traits.keys() - {"value"}:
                setattr(widget, key, traits[key])
        return
    old, values = widget.value, [value for _, value in traits["options"]]
    if is_number(old) and all(map(is_number, values)):
        old = min(values, key=lambda value: abs(value - old))
    widget.options = traits["options"]
    widget.value = old if old in values else traits["value"]


class Controls:
    """A row of controls by name. One that is given as a function follows the earlier ones."""

    def __init__(self, given: Mapping[str, Any], first: Mapping[str, Any]) -> None:
        self.widgets: dict[str, ui.Widget] = {}
        self.row = row()
        self.on_change: Callable[[], None] = lambda: None
        self._given, self._first = dict(given), first
        self._followed: dict[str, Any] = {}
        self.values()

    def values(self) -> dict[str, Any]:
        """The present values. A control whose function gives None is hidden, and has none."""
        found: dict[str, Any] = {}
        for name, given in self._given.items():
            if isinstance(given, ui.fixed):
                found[name] = given.value
                continue
            if callable(given) and not isinstance(given, ui.Widget):
                given = given(**self._needed(name, given, found))
            self._follow(name, given)
            if given is not None:
                value = self.widgets[name].value
                sliding = isinstance(self.widgets[name], ui.FloatSlider)
                found[name] = round(value, 12) if sliding else value  # So 2 is never 2.0000001.
        shown = [self.widgets[name] for name in found if name in self.widgets]
        self.row.children = tuple(shown)
        return found

    def _needed(
        self, name: str, function: Callable[..., Any], found: dict[str, Any]
    ) -> dict[str, Any]:
        needed = list(inspect.signature(function).parameters)
        earlier = list(self._given)[: list(self._given).index(name)]
        if unknown := [each for each in needed if each not in earlier]:
            raise TypeError(
                f"{name} can only follow the controls before it; got {', '.join(unknown)}."
            )
        return {each: found.get(each) for each in needed}

    def _follow(self, name: str, given: Any) -> None:
        old = self.widgets.get(name)
        if given is None or given is self._followed.get(name):
            return
        widget = given
        if not isinstance(given, ui.Widget):
            kind, traits = _plan(name, given, self._first.get(name, NO_DEFAULT))
            if type(old) is kind:
                _update(old, traits)
            widget = old if type(old) is kind else kind(description=label(name), **traits)
        elif not hasattr(given, "value"):
            raise TypeError(f"{name} must be a widget with a value; got a {type(given).__name__}.")
        if widget is not old:
            if getattr(widget, "description", None) == "":
                widget.description = label(name)
            widget.observe(lambda _: self.on_change(), "value")
        self.widgets[name], self._followed[name] = widget, given


@cache
def _shared() -> dict[str, ui.Widget]:
    """One layout and one style for all buttons, since each is a widget that the page must get."""
    return {"layout": ui.Layout(), "style": ui.ButtonStyle()}


def parts(widget: ui.Widget) -> Iterator[ui.Widget]:
    """The widgets that one consists of and shares with no other. None closes with it."""
    for child in getattr(widget, "children", ()):
        yield from parts(child)
        yield child
    for name, shared in _shared().items():
        if widget.has_trait(name) and getattr(widget, name) is not shared:
            yield getattr(widget, name)


def button(text: str, action: Callable[[], Any], icon: str = "", hint: str = "") -> ui.Button:
    made = ui.Button(description=text, icon=icon, tooltip=hint or text, **_shared())
    made.on_click(lambda _: action())
    return made


def row(*widgets: ui.Widget) -> ui.HBox:
    return ui.HBox(widgets, _dom_classes=["sncg-row"], layout=_shared()["layout"])
