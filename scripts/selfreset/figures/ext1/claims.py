"""Extension 1: does the boundary of localization lie at α = 2 over the whole plane?"""

from dataclasses import replace

import xarray as xr

from selfreset.claims.verdict import Claim
from selfreset.figures.fig2.growth_claims import GROWING_ABOVE, bounded, points_of, unbounded


def judge(phase_diagram: xr.Dataset) -> list[Claim]:
    """Only runs that can decide are judged. Theory picks them, so their outcome plays no part."""
    points, limit = points_of(phase_diagram), phase_diagram.critical_density
    settling = [point for point in points if phase_diagram["can_settle"].sel(point)]
    leaking = [
        point
        for point in points
        if point["alpha"] > phase_diagram.marginal_alpha and point["rho"] <= limit
    ]
    needed = "an α below 2, at a density that can settle"
    return [
        replace(
            bounded(phase_diagram, settling, needed),
            id="phase-diagram-bounded",
            panel="a",
            claim="Left of α = 2, every run that can settle has a bounded variance.",
        ),
        replace(
            bounded(phase_diagram, settling, needed, GROWING_ABOVE),
            id="phase-diagram-localized",
            panel="a",
            claim="Left of α = 2, every run that can settle is nearer localized than diffusing.",
        ),
        replace(
            unbounded(phase_diagram, leaking, f"an α above 2, at a density up to {limit:g}"),
            id="phase-diagram-delocalized",
            panel="a",
            claim="Right of α = 2, every run that can spread is nearer diffusing than localized.",
        ),
    ]
