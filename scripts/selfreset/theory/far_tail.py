"""What the stationary mean field says of its far tail: its form, its coefficient and its flux."""

import numpy as np

from selfreset.theory import paper
from selfreset.theory.half_line import HalfLine
from selfreset.theory.mean_field import Profile, stationary_profile
from selfreset.theory.particles import Floats
from selfreset.theory.refinement import COARSENESS, MOST_ERROR, Estimate, extrapolated
from selfreset.theory.transition import MARGINAL_ALPHA

_FINEST_STEP, _DEPTH = 0.03, 75


def stationary_share(distance: Floats, rho: float, alpha: float) -> Estimate:
    """The share beyond each distance, from three grids; NaN where it is not known well enough."""
    logarithms = []
    for coarseness in COARSENESS:
        profile = stationary_profile(rho, alpha, _FINEST_STEP * coarseness, _DEPTH)
        share = profile.share_beyond(distance)
        # What lies beyond the grid is missing from the last shares.
        whole = share > 1e3 * profile.share_beyond(profile.distance[-4])
        logarithms.append(np.log(np.where(whole, share, np.nan)))
    logarithm, error = extrapolated(*logarithms)
    share = np.where(error < MOST_ERROR, np.exp(logarithm), np.nan)
    return Estimate(share, share * error)


def local_coefficient(profile: Profile, alpha: float) -> Floats:
    """c = −(p′/p)·χ^(α/2) at each node, which is constant for the paper's tail of that α."""
    return profile.decay_rate * profile.distance ** (alpha / 2)


def resetting_flux(profile: Profile, rho: float, alpha: float) -> Floats:
    """The net rate at which resets carry particles inwards past each node, on one side.

    It is summed over all pairs, with no approximation but the grid's.
    """
    jumps = HalfLine(profile.distance, rho, alpha).jumps(profile.masses) * profile.masses
    # Summing from the far end keeps the small fluxes there from drowning in rounding.
    from_beyond = np.cumsum((jumps - jumps.T)[:, ::-1], axis=1)[:, ::-1]
    between = np.triu(from_beyond, 1).sum(axis=0)[1:] / 2
    borders = (profile.distance[1:] + profile.distance[:-1]) / 2
    return np.exp(np.interp(profile.distance, borders, np.log(between)))


def flux_ratio(profile: Profile, rho: float, alpha: float) -> Floats:
    """The paper's approximate flux over the true one, at each node but the centre."""
    ratio = np.full(profile.distance.size, np.nan)
    distance, density, rate = profile.distance[1:], profile.density[1:], profile.decay_rate[1:]
    approximate = paper.resetting_flux(distance, density, rate, rho, alpha)
    ratio[1:] = approximate / resetting_flux(profile, rho, alpha)[1:]
    return ratio


def far_nodes(profile: Profile) -> slice:
    """From half the depth of ln p to nine tenths; the rest feels the end of the grid."""
    depth = np.log(profile.density[0] / profile.density)
    return slice(*np.searchsorted(depth, [0.5 * depth[-1], 0.9 * depth[-1]]))


def far_power(profile: Profile, values: Floats) -> float:
    """The power of χ by which ``values`` still change, over the far nodes."""
    far = far_nodes(profile)
    return float(np.polyfit(np.log(profile.distance[far]), np.log(values[far]), 1)[0])


def limit(profile: Profile, values: Floats, alpha: float) -> tuple[float, float]:
    """``values`` extrapolated to infinite χ, and how far the next simpler extrapolation lies off.

    The kernel's 1 leaves a correction in χ^(−α), and the prefactor of p one in χ^(α/2 − 1). A
    parabola in the slower of the two is fitted to the logarithm; the simpler fit is a line.
    """
    far = far_nodes(profile)
    if alpha in (0, MARGINAL_ALPHA):  # here the corrections have died out
        return float(values[far].mean()), float(np.ptp(values[far]))
    small = profile.distance[far] ** -min(alpha, 1 - alpha / 2)
    line, parabola = (np.exp(np.polyfit(small, np.log(values[far]), n)[-1]) for n in (1, 2))
    return float(parabola), float(abs(parabola - line))
