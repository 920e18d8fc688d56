"""The area of contact and the mean gap against the load."""

import numpy as np
from matplotlib.figure import Figure

from .._checks import Doubles
from ._figures import new_figure
from ._labels import label

# Loads that span more than this factor get a logarithmic axis.
_WIDE_SPAN = 30


def load_curves(
    loads: Doubles, areas: Doubles, gaps: Doubles, pressure_unit: str | None, unit: str | None
) -> Figure:
    """`areas` and `gaps` have a row for each surface. Several are drawn behind their mean."""
    figure = new_figure(10, 4)
    order, count = np.argsort(loads), len(areas)
    panels = {"Area in contact (%)": 100 * areas, label("Mean gap", unit): gaps}
    for column, (title, values) in enumerate(panels.items(), start=1):
        axes = figure.add_subplot(1, 2, column)
        x, y = loads[order], values[:, order]
        if count > 1:
            axes.plot(x, y.T, ".-", color="0.7", linewidth=0.8)[0].set_label("each surface")
        axes.plot(x, y.mean(axis=0), "o-", color="C0", label=f"mean of {count}")
        if count > 1:
            axes.legend(frameon=False)
        axes.set(xlabel=label("Mean pressure", pressure_unit), ylabel=title)
        axes.set_ylim(bottom=0)
        if x[-1] > _WIDE_SPAN * x[0]:
            axes.set_xscale("log")
        else:
            axes.set_xlim(left=0)
        axes.grid(alpha=0.3)
    return figure
