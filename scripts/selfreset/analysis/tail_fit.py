"""Fits the coefficient c of a tail p ∝ exp(−c·u(χ)), in the paper's coordinate u for that α.

So c is a rate at α = 0 and an exponent at α = 2. The window runs from where a share of 3×10⁻³
of the particles lies farther out to where 3×10⁻⁵ does; its neighbours multiply and divide both
shares by 3. Snapshots from a quarter of the run onwards are pooled.
"""

import numpy as np
import xarray as xr
from scipy.optimize import brentq
from scipy.special import softmax

from selfreset.analysis.fitting import Variant, estimate
from selfreset.theory import paper
from selfreset.theory.particles import Floats

INNER_SHARE, OUTER_SHARE = 3e-3, 3e-5
POOLED_FROM = 0.25
DRAWN_FROM = 0.7  # an asymptote is drawn from this multiple of the window's start
BLOCKS = 4  # for each replica

_FEWEST_EDGES = 4
_STEEPEST = 1e4
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


def in_blocks(snapshots: xr.DataArray) -> xr.DataArray:
    """Pool each replica's snapshots in blocks, which then count as replicas.

    A block is much longer than the tail's memory in any run that has settled. The result has two
    times, for the run cut to half its length and for all of it.
    """
    last = float(snapshots["time"][-1])

    def blocks(end: float) -> xr.DataArray:
        late = snapshots.sel(time=slice(POOLED_FROM * end, end))
        groups = np.array_split(np.arange(late.sizes["time"]), BLOCKS)
        means = [late.isel(time=group).sum("time") / (group.size or np.nan) for group in groups]
        return xr.concat(means, "replica").drop_vars("replica", errors="ignore")

    return xr.concat([blocks(last / 2), blocks(last)], "time").assign_coords(time=[last / 2, last])


def window_edges(
    blocks: xr.DataArray,
    variant: Variant | None = None,
    shares: tuple[float, float] = (INNER_SHARE, OUTER_SHARE),
) -> Floats:
    """The distances in the window, given the shares beyond each ``distance`` `in_blocks`."""
    end, window = variant or Variant(float(blocks["time"][-1]))
    scaled = blocks.sel(time=end).mean("replica") * 3.0**window
    inside = (scaled <= shares[0]) & (scaled >= shares[1]) & (blocks["distance"] > 0)
    return blocks["distance"].values[inside.values]


def coefficient_between(edges: Floats, beyond: xr.DataArray, alpha: float) -> xr.DataArray:
    """`fit_coefficient` along the dimension ``distance``."""
    return xr.apply_ufunc(
        lambda values: fit_coefficient(edges, values, alpha),
        beyond.sel(distance=edges),
        input_core_dims=[["distance"]],
        vectorize=True,
    )


def tail_coefficient(
    blocks: xr.DataArray, alpha: float, relative_to: xr.DataArray | None = None
) -> xr.DataArray:
    """The estimate of c, given the shares beyond each ``distance`` `in_blocks`.

    With ``relative_to``, c is divided by that of those shares, in the same window.
    """

    def fit(mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        edges = window_edges(blocks, variant)

        def coefficient(shares: xr.DataArray) -> xr.DataArray:
            pooled = shares.sel(time=variant.end, drop=True) if "time" in shares.dims else shares
            return coefficient_between(edges, pooled, alpha)

        return coefficient(mean) / (1 if relative_to is None else coefficient(relative_to))

    return estimate(blocks, fit)


def with_fitted_offset(curve: xr.DataArray, data: xr.DataArray, edges: Floats) -> xr.DataArray:
    """``curve``, scaled to have the geometric mean of ``data`` at the distances ``edges``."""
    ratios = (data / curve.where(curve > 0)).sel(distance=edges).values
    return curve * (np.exp(np.log(ratios).mean()) if ratios.size else np.nan)


def fit_coefficient(edges: Floats, share_beyond: Floats, alpha: float) -> float:
    """The most likely c, given the shares between ``edges``; NaN if they cannot fix it.

    >>> edges = np.linspace(1, 3, 9)
    >>> round(fit_coefficient(edges, np.exp(-2.5 * edges), alpha=0), 6)
    2.5
    """
    shells = -np.diff(share_beyond)
    if edges.size < _FEWEST_EDGES or not shells.sum() > 0:
        return np.nan
    halves = np.diff(edges)[:, None] / 2
    depth = paper.tail_coordinate(edges[:-1, None] + halves * (1 + _NODES), alpha)
    log_weights = np.log(halves * _WEIGHTS)

    def score(coefficient: float) -> float:
        """The mean of u in the model, less that in the data, both within the window."""
        log_masses = log_weights - coefficient * depth
        by_shell = (softmax(log_masses, axis=1) * depth).sum(axis=1)
        return float((softmax(log_masses) * depth).sum() - shells @ by_shell / shells.sum())

    return float(brentq(score, 0, _STEEPEST)) if score(0) > 0 > score(_STEEPEST) else np.nan
