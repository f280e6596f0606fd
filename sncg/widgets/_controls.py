"""Sliders, menus and buttons of one size."""

from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as ui

SCALES = (0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 32, 48, 64, 96, 128)
_PRICES = (0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80)


def look(label: str) -> dict[str, Any]:
    sizes = {"layout": {"width": "272px"}, "style": {"description_width": "58px"}}
    return {"description": label, **sizes}


def slider(label: str, value: float, stops: Iterable[float]) -> ui.SelectionSlider:
    """A slider that stops at exact values, so that 2 is never 2.0000001."""
    options = [(f"{stop:,g}", stop) for stop in sorted({value, *stops})]
    return ui.SelectionSlider(options=options, value=value, **look(label))


def quarters(first: int, last: int) -> list[float]:
    return [k / 4 if k % 4 else k // 4 for k in range(4 * first, 4 * last + 1)]


def by_sigma2(
    sigma2: float,
    alpha: float,
    most: float = 32,
    stops: Iterable[float] = _PRICES,
    steepest: int = 4,
) -> dict[str, ui.Widget]:
    return {
        "sigma2": slider("σ(2)", sigma2, (stop for stop in stops if stop <= most)),
        "alpha": slider("α", alpha, quarters(0, steepest)),
    }


def by_scale(
    scale: float = 18,
    alpha: float = 3,
    scales: Iterable[float] = SCALES,
    alphas: Iterable[float] = tuple(quarters(1, 4)),
) -> dict[str, ui.Widget]:
    return {"scale": slider("σ scale", scale, scales), "alpha": slider("α", alpha, alphas)}


def menu(label: str, options: Iterable[Any], value: Any = None) -> ui.Dropdown:
    first = {} if value is None else {"value": value}
    return ui.Dropdown(options=list(options), **first, **look(label))


def button(label: str, action: Callable[[], None], icon: str = "", hint: str = "") -> ui.Button:
    made = ui.Button(description=label, icon=icon, tooltip=hint or label, layout={"width": "auto"})
    made.on_click(lambda _: action())
    return made


def row(*widgets: ui.Widget) -> ui.HBox:
    return ui.HBox(widgets).add_class("sncg-row")
