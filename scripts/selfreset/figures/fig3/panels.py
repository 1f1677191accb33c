"""Fig. 3: clouds under a constant force, and the time that a search takes."""

import numpy as np
import seaborn as sns
import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import (
    OPEN,
    draw_measured,
    draw_open_where,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, INK, SCHEME_COLOURS, SCHEME_MARKERS

_MOST_TIMES = 5
_MARKERS = "os^Dv"
_LEAST_DENSITY = 2e-3  # emptier bins would bury the axis under markers


def draw_drift(ax: Axes, result: xr.Dataset) -> None:
    picks = np.linspace(0, result.sizes["time"] - 1, _MOST_TIMES).round().astype(int)
    shown = result.isel(time=np.unique(picks))
    times, schemes = shown["time"].to_numpy(), shown["scheme"].to_numpy()
    for scheme in schemes:
        shades = sns.light_palette(SCHEME_COLOURS[scheme], 2 * times.size)[times.size :]
        for time, shade, marker in zip(times, shades, _MARKERS, strict=False):
            curve = shown.sel(scheme=scheme, time=time)
            ax.plot(curve["position"], curve["density_exact"], color=shade, **EXACT_LINE)
            filled = curve.isel(bin=curve["density"] > _LEAST_DENSITY)
            style = {"color": shade, "marker": marker, "markersize": 2.4, "markeredgewidth": 0}
            draw_measured(ax, filled, "bin", "density", **style)
    ax.set(xlabel=r"position $\chi$ ($\delta_0$)", ylabel=r"probability density ($1/\delta_0$)")
    ax.set_ylim(bottom=0)
    ax.margins(x=0)
    keys = [exact_key(f"{scheme}, exact", color=SCHEME_COLOURS[scheme]) for scheme in schemes]
    for time, marker in zip(times, _MARKERS, strict=False):
        keys.append(simulated_key(f"$t$ = {time:g}", marker=marker, color=INK))
    legend_above(ax, keys, columns=3)


def draw_search(ax: Axes, result: xr.Dataset) -> None:
    colour = SCHEME_COLOURS["extrinsic"]
    ax.plot(result["curve_rho"], result["extrinsic_curve"], color=colour, **EXACT_LINE)
    ax.axhline(result.attrs["extrinsic_time"], color=colour, linestyle=":", linewidth=0.8)
    keys = []
    for scheme in result["scheme"].to_numpy():
        curve = result.sel(scheme=scheme)
        style = {"color": SCHEME_COLOURS[scheme], "marker": SCHEME_MARKERS[scheme]}
        layer = 3 if scheme == "cooperative" else 2
        draw_open_where(ax, curve, "rho", "time", "depends_on_cap", zorder=layer, **style)
        keys.append(simulated_key(scheme, **style))
    keys += [
        exact_key("extrinsic, exact", color=colour),
        exact_key("its minimum", color=colour, linestyle=":", linewidth=0.8),
    ]
    if "mean_field_curve" in result and result["mean_field_curve"].notnull().any():
        colour = SCHEME_COLOURS["cooperative"]
        ax.plot(result["curve_rho"], result["mean_field_curve"], color=colour, **EXACT_LINE)
        keys.append(exact_key("mean field", color=colour))
        _draw_against_resets(ax.inset_axes((0.3, 0.6, 0.42, 0.38)), result)
    censored = result["censored_share"].where(result["depends_on_cap"] == 1)
    if censored.notnull().any():
        percent = float(f"{100 * float(censored.max()):.2g}")
        text = f"≤ {percent:g} % hit the time cap"
        keys.append(simulated_key(text, color=INK, **OPEN))
    ax.set_xscale("log", base=2)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set(xlabel=r"density $\varrho$", ylabel=r"mean search time ($\delta_0^2/D$)")
    # The exact curve grows without bound, whereas a simulated mean cannot pass the cap.
    ax.set_ylim(top=min(ax.get_ylim()[1], 1.1 * result.attrs["time_cap"]))
    ax.set_ylim(bottom=max(0, ax.get_ylim()[0]))
    legend_above(ax, keys, columns=3)


def _draw_against_resets(ax: Axes, result: xr.Dataset) -> None:
    """The same times, against the mean number of resets that they take."""
    for scheme, theory in (("extrinsic", "extrinsic"), ("cooperative", "mean_field")):
        colour = SCHEME_COLOURS[scheme]
        ax.plot(result[f"{theory}_resets"], result[f"{theory}_curve"], color=colour, **EXACT_LINE)
        if scheme in result["scheme"]:
            curve = result.sel(scheme=scheme, rho=result["rho"] > 0)
            style = {"color": colour, "marker": SCHEME_MARKERS[scheme], "markersize": 2}
            draw_measured(
                ax, curve.isel(rho=curve["depends_on_cap"] == 0), "resets", "time", **style
            )
    least, count = result.attrs["extrinsic_time"], result.attrs["extrinsic_count"]
    ax.set(xscale="log", xlim=(count / 4, 11 * count), ylim=(0.75 * least, 1.7 * least))
    plain_log_ticks(ax.xaxis, (1, 3))
    ax.tick_params(labelsize=6, pad=1.5)
    ax.set_xlabel("resets in a search", size=6.5, labelpad=1)
    ax.set_ylabel("mean time", size=6.5, labelpad=1)
