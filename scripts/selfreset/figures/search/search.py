"""Fig. 3b: the mean first-passage time against the density."""

import xarray as xr
from matplotlib.axes import Axes

from selfreset.figures.marks import OPEN, draw_open_where, exact_key, legend_above, simulated_key
from selfreset.figures.style import EXACT_LINE, INK, SCHEME_COLOURS

_MARKERS = {"cooperative": "o", "extrinsic": "s", "free": "^"}


def draw_search(ax: Axes, result: xr.Dataset) -> None:
    colour = SCHEME_COLOURS["extrinsic"]
    ax.plot(result["curve_rho"], result["extrinsic_curve"], color=colour, **EXACT_LINE)
    ax.axhline(result.attrs["extrinsic_time"], color=colour, linestyle=":", linewidth=0.8)
    keys = []
    for scheme in result["scheme"].to_numpy():
        curve = result.sel(scheme=scheme)
        style = {"color": SCHEME_COLOURS[scheme], "marker": _MARKERS[scheme]}
        layer = 3 if scheme == "cooperative" else 2
        draw_open_where(ax, curve, "rho", "time", "depends_on_cap", zorder=layer, **style)
        keys.append(simulated_key(scheme, **style))
    keys += [
        exact_key("extrinsic, exact", color=colour),
        exact_key("its minimum", color=colour, linestyle=":", linewidth=0.8),
    ]
    censored = result["censored_share"].where(result["depends_on_cap"] == 1)
    if censored.notnull().any():
        percent = float(f"{100 * float(censored.max()):.2g}")
        text = f"depends on the cap\n(≤ {percent:g} % censored)"
        keys.append(simulated_key(text, color=INK, **OPEN))
    ax.set_xscale("log", base=2)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set(xlabel=r"density $\varrho$", ylabel=r"mean first-passage time ($\delta_0^2/D$)")
    # The exact curve grows without bound, whereas a simulated mean cannot pass the cap.
    ax.set_ylim(top=min(ax.get_ylim()[1], 1.1 * result.attrs["time_cap"]))
    ax.set_ylim(bottom=max(0, ax.get_ylim()[0]))
    legend_above(ax, keys, columns=3)
