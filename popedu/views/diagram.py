"""The life-cycle diagram of any matrix model."""

import math
import textwrap
from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import combinations
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Circle, Polygon
from matplotlib.textpath import text_to_path

from popedu.errors import ModelError, listing, unknown
from popedu.matrix.model import MatrixModel, as_model
from popedu.matrix.structure import possible_arrows
from popedu.quantities import number_array
from popedu.typesetting import as_text
from popedu.views.age_names import age_grid, birth_rail, kinds_and_ages
from popedu.views.drawing import Arrow, Drawing
from popedu.views.layout import arrange
from popedu.views.style import BLUE, GREY, VERMILION, png_of

MAX_STAGES_DRAWN = 100
MAX_ARROWS_DRAWN = 300
LABELS = ("auto", "names", "values", "both", "none")
_MANY_STAGES = 16
_MANY_ARROWS = 40
_LONG_FORMULA = 16
_FONT_SIZE = 10
_MARGIN = 0.07
_LARGEST_FIGURE = np.array([10.5, 7.0])


class _Diagram(Figure):
    """Its size depends on the machine's fonts, so it keeps that out of the text that nbval compares."""

    def __repr__(self) -> str:
        return "<life-cycle diagram>"


def plot_life_cycle(
    model: Any,
    *,
    ax: Axes | None = None,
    labels: str = "auto",
    positions: Mapping[Hashable, tuple[float, float]] | None = None,
) -> Axes:
    """Draw a circle for each stage and an arrow for each entry. Births are dashed.

    Parameters
    ----------
    model : MatrixModel or matrix
        Up to 100 stages and 300 arrows. Beyond 16 stages, names such as J4 and M12 are set out on a grid
        of age by kind. Otherwise Graphviz's ``dot`` places everything.
    ax : matplotlib Axes, optional
        By default a new figure of a fitting size.
    labels : {"auto", "names", "values", "both", "none"}
        What is written on the arrows. "auto" writes formulas if all are short, and nothing in a crowd.
    positions : dict, optional
        {stage: (x, y)} for every stage, in any unit.

    Examples
    --------
    >>> ax = pe.plot_life_cycle(pe.leslie([0, "f"], ["s"], stages=["young", "adult"]))
    >>> sorted(text.get_text() for text in ax.texts)
    ['adult', 'f', 's', 'young']
    """
    model = as_model(model)
    if labels not in LABELS:
        raise ModelError(unknown("kind of labels", labels, LABELS))
    if not can_draw(model):
        raise ModelError(
            f"A diagram is limited to {MAX_STAGES_DRAWN} stages and {MAX_ARROWS_DRAWN} arrows. "
            "pe.plot_matrix shows a model of any size."
        )
    arrows = possible_arrows(model)
    crowded = len(arrows) > _MANY_STAGES or arrows.sum() > _MANY_ARROWS
    cells = [(row, column) for row, column in np.argwhere(arrows).tolist()]
    if labels == "auto":
        labels = "none" if crowded else _most_readable(model)
    texts = {cell: _label(model, cell, labels) for cell in cells}
    names = [
        textwrap.fill(str(stage), 9, break_long_words=False, break_on_hyphens=False) for stage in model.stages
    ]
    radius = max(0.19, *(np.hypot(*_half_size(name)) + 0.03 for name in names))
    boxes = {cell: _half_size(text) if text else np.zeros(2) for cell, text in texts.items()}
    births = set(model.symbolic_reproduction.todok()) if model.has_reproduction else set()
    drawing = _arranged(model, radius, boxes, births, positions)

    corners = [spot + side * boxes[cell] for cell, spot in drawing.spots.items() for side in (-1, 1)]
    ink = np.vstack([drawing.centres - radius, drawing.centres + radius, *drawing.curves.values(), *corners])
    ax, scale = _frame(ax, ink.min(axis=0) - _MARGIN, ink.max(axis=0) + _MARGIN)
    lettering: dict[str, Any] = {"ha": "center", "va": "center", "parse_math": False}
    lettering["size"] = _FONT_SIZE * scale
    for name, centre in zip(names, drawing.centres, strict=True):
        ax.add_patch(Circle(centre, radius, facecolor="#E6F1F8", edgecolor=BLUE, linewidth=1.3 * scale))
        ax.text(centre[0], centre[1], name, **lettering)
    for cell, curve in drawing.curves.items():
        born = cell in births
        _draw_arrow(ax, curve, born, scale * (0.7 if born and crowded else 1))
        if cell in drawing.spots:
            x, y = drawing.spots[cell]
            ax.text(x, y, texts[cell], color=VERMILION if born else "black", **lettering)
    return ax


def can_draw(model: MatrixModel) -> bool:
    """Whether the model is small enough for a diagram."""
    return len(model.stages) <= MAX_STAGES_DRAWN and possible_arrows(model).sum() <= MAX_ARROWS_DRAWN


def diagram_png(model: MatrixModel) -> bytes:
    """The diagram as a PNG, leaving no figure open."""
    figure: Any = plot_life_cycle(model).figure
    plt.close(figure)
    return png_of(figure)


def _most_readable(model: MatrixModel) -> str:
    is_long = any(len(as_text(formula)) > _LONG_FORMULA for formula in model.entries.formulas.values())
    return "values" if is_long and model.has_values else "names"


def _label(model: MatrixModel, cell: tuple[int, int], kind: str) -> str:
    if kind == "none":
        return ""
    formula = model.entries.formulas.get(cell)
    if formula is None:
        return _number(model.entries.numbers[cell])
    name = as_text(formula)
    if kind == "names":
        return name
    return f"{name}\n{_number(model.matrix[cell])}" if kind == "both" else _number(model.matrix[cell])


def _number(value: float) -> str:
    return f"{value:,.0f}" if 100 <= value < 1e6 else f"{value:.3g}"


def _half_size(text: str) -> np.ndarray:
    font, lines = FontProperties(size=_FONT_SIZE), text.split("\n")
    width = max(text_to_path.get_text_width_height_descent(line, font, ismath=False)[0] for line in lines)
    return np.array([width + 2, 1.2 * _FONT_SIZE * len(lines)]) / 72 / 2


def _arranged(
    model: MatrixModel, radius: float, boxes: dict[Arrow, np.ndarray], births: set[Arrow], positions: Any
) -> Drawing:
    count, widest = len(model.stages), max((2 * box[0] for box in boxes.values()), default=0)
    if positions is not None:
        return arrange(count, radius, boxes, _places(model, positions) * (2 * radius + 0.4 + 1.5 * widest))
    named = kinds_and_ages(model.stages)
    if count <= _MANY_STAGES or widest or not named:
        return arrange(count, radius, boxes, None)
    places = age_grid(named, {start for _, start in births}) * (2 * radius + 0.2)
    rails = {arrow: rail for arrow in births if (rail := birth_rail(places, *arrow, radius)) is not None}
    drawing = arrange(
        count, radius, {arrow: box for arrow, box in boxes.items() if arrow not in rails}, places
    )
    return replace(drawing, curves=drawing.curves | rails)


def _places(model: MatrixModel, positions: Mapping[Hashable, tuple[float, float]]) -> np.ndarray:
    """The centres of the circles, the nearest two of them one unit apart."""
    if missing := [stage for stage in model.stages if stage not in positions]:
        raise ModelError(f"positions needs an (x, y) for every stage, and has none for {listing(missing)}.")
    places = number_array([positions[stage] for stage in model.stages], "A position")
    if places.shape[1:] != (2,):
        raise ModelError(f"A position is a pair (x, y), not {positions[model.stages[0]]!r:.60}.")
    nearest = min((math.dist(*pair) for pair in combinations(places, 2)), default=1.0)
    if not nearest > 0:
        raise ModelError("Two stages have the same position. Give each its own.")
    return places / nearest


def _frame(ax: Axes | None, low: np.ndarray, high: np.ndarray) -> tuple[Axes, float]:
    """Axes that just hold the drawing, and the factor by which it had to shrink to fit."""
    if ax is None:
        size = (high - low) * min(1.0, *(_LARGEST_FIGURE / (high - low)))
        ax = plt.figure(figsize=tuple(size), layout="none", FigureClass=_Diagram).add_axes((0, 0, 1, 1))
    room = np.array(ax.bbox.size) / ax.figure.dpi
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set_axis_off()
    return ax, min(1.3, *(room / (high - low)))


def _draw_arrow(ax: Axes, curve: np.ndarray, born: bool, scale: float) -> None:
    colour, (base, tip) = VERMILION if born else GREY, curve[-2:]
    side = 0.36 * (tip - base)[::-1] * [-1, 1]
    shaft = curve[-2::-1]  # from the head, so that the dashes of births that share a line coincide
    ax.plot(*shaft.T, color=colour, linewidth=1.4 * scale, linestyle="--" if born else "-", zorder=0.5)
    ax.add_patch(Polygon([tip, base + side, base - side], color=colour, linewidth=0))
