"""Plots of a model: what its terms add, and how its predictions compare with the real labels."""

import warnings
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from textwrap import wrap
from typing import TYPE_CHECKING

import pandas as pd

from lto.errors import InputError, complaint
from lto.files.output.atomic import check_own_file, replacing_file
from lto.launching.plots import blank_figure
from lto.learn.model import Model
from lto.notes import note, printable
from lto.tracking.client import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A PNG that names this as its software, within its first bytes, is ours to replace.
_SOFTWARE = "lto, a plot of a model"
_HEADER_BYTES = 200
_DOTS_PER_INCH = 120
_TITLE_CHARACTERS = 60
# In inches.
_WIDTH = 7.0
_BAR_HEIGHT = 0.25
_MARGINS_HEIGHT = 1.5
_SCATTER_HEIGHT = 5.5


def coefficients_plot(terms: pd.DataFrame, label: str, title: str) -> "Figure":
    """A bar for the ``effect`` of each of the `terms`, with the strongest on top."""
    terms = terms.sort_values("effect", key=abs)
    figure = _titled_figure(title, _MARGINS_HEIGHT + _BAR_HEIGHT * max(len(terms), 2))
    panel = figure.add_subplot(
        xlabel=f"what one standard deviation adds to the predicted {label}", axisbelow=True
    )
    places = range(len(terms))
    colours = ["C0" if effect > 0 else "C1" for effect in terms["effect"]]
    panel.barh(places, terms["effect"], color=colours)
    names = [f"{term.feature} ({term.transform})" for term in terms.itertuples()]
    panel.set_yticks(places, names, parse_math=False)
    panel.axvline(0, color="black", linewidth=0.8)
    panel.grid(axis="x", alpha=0.3)
    if terms.empty:
        panel.set_title("The model has no terms.")
    return figure


def predictions_plot(predictions: pd.DataFrame, model: Model, title: str) -> "Figure":
    """A point for the ``real`` and the ``predicted`` label of each held-out sample."""
    figure = _titled_figure(title, _SCATTER_HEIGHT)
    panel = figure.add_subplot(xlabel=f"real {model.label}", ylabel=f"predicted {model.label}")
    if model.label == "promise":
        panel.set_xlabel("real promise, less its instance's mean")
        panel.set_ylabel("predicted by the anchor's terms")
    panel.scatter(predictions["real"], predictions["predicted"], s=16, alpha=0.4, linewidths=0)
    # The line's point counts towards the axes' limits, so it must lie among the samples.
    middle = predictions["real"].mean()
    panel.axline((middle, middle), slope=1, color="black", linewidth=0.8, label="exactly right")

    names = {"r2": "R²", "mae": "MAE"}
    scores = [f"{names[key]} {score:.3f}" for key, score in model.scores.items() if key in names]
    panel.set_title(f"{len(predictions):,} samples of held-out instances: {', '.join(scores)}")
    panel.legend(loc="upper left")
    panel.grid(alpha=0.3)
    return figure


def publish_plots(plots: Mapping[str, "Figure"], folder: Path, record: Record) -> list[Path]:
    """Store `plots` in a run and write them to a `folder`, by name. Returns the files written.

    A file that is someone's own work stays as it is, at the cost of a warning.
    """
    written = []
    for name, figure in plots.items():
        picture = _as_png(figure)
        _store(picture, name, record)
        path = folder / name
        try:
            check_own_file(path, _is_our_plot, "a plot that lto made")
            with replacing_file(path) as draft:
                draft.write_bytes(picture)
        except (InputError, OSError) as error:
            _, message = complaint(error)
            note(f"Warning: a plot was not written. {message}")
        else:
            written.append(path)
    return written


def _titled_figure(title: str, height: float) -> "Figure":
    """The title is a user's path, with any characters and of any length."""
    text = printable(title).encode(errors="backslashreplace").decode()
    figure = blank_figure(_WIDTH, height)
    figure.suptitle("\n".join(wrap(text, _TITLE_CHARACTERS)[-2:]), parse_math=False)
    return figure


def _as_png(figure: "Figure") -> bytes:
    picture = BytesIO()
    with warnings.catch_warnings():
        # A character of the title that the font lacks is drawn as a box.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format="png", dpi=_DOTS_PER_INCH, metadata={"Software": _SOFTWARE})
    return picture.getvalue()


def _store(picture: bytes, name: str, record: Record) -> None:
    record.write(lambda staging: (staging / name).write_bytes(picture))


def _is_our_plot(path: Path) -> bool:
    with path.open("rb") as file:
        return _SOFTWARE.encode() in file.read(_HEADER_BYTES)
