"""The operator's answer, in words and as a page: the schemes compared on one result's trips."""

import json
import warnings
import zlib
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from selfreset.models.trips.comparison import NOISE, SWEPT, beyond_noise, compare
from selfreset.models.trips.engine import serve_trips
from selfreset.models.trips.loading import trips_of
from selfreset.models.trips.parameters import SCHEMES, WINDOWS, TripParameters
from selfreset.storage.atomic import write_text
from selfreset.storage.sweeps import stack_jobs

_CHANCES = (0.003, 0.01, 0.03, 0.1, 0.3)
_FLEETS, _REQUESTS = (8, 200), 2_000_000  # as many fleets as make so many requests, within limits
_ORDERS = {"replayed": "replayed", "early": "at random"}
_WORST_PLACES = 5


class _Question:
    """The fleet of a result, run again with each scheme and in both orders."""

    def __init__(self, result: xr.Dataset) -> None:
        self.given, self.facts = json.loads(result.attrs["parameters"]), result.attrs
        self.trips = trips_of(TripParameters.checked(self.given))
        self.vehicles = max(2, self.given["vehicles"])
        self.chance = self.given["reset_probability"] or 0.1
        self.orders = ["early"] if self.trips.untimed else list(_ORDERS)

    def compared(self, sizes: Iterable[int], chances: Iterable[float]) -> xr.Dataset:
        count, jobs = self.trips.n_trips, []
        fleets = max(self.given["replicas"], int(np.clip(_REQUESTS // count, *_FLEETS)))
        fixed = self.given | {"order": "both", "requests": max(WINDOWS, count), "replicas": fleets}
        for values in product(set(sizes), list(SCHEMES)[:-1], {0.0, *chances}):
            point = dict(zip(SWEPT, values, strict=True))
            # A point has the same seed in any sweep, so the console and the page agree.
            seed = zlib.crc32(repr((self.given["seed"], values)).encode())
            with warnings.catch_warnings(action="ignore"):  # they are of one run, not of these
                jobs.append((point, serve_trips(**fixed | point | {"seed": seed})))
        return compare(stack_jobs(jobs, TripParameters.sweep_labels(SWEPT)))

    def sentences(self, comparison: xr.Dataset) -> list[str]:
        fleet = comparison.sel(vehicles=self.vehicles, reset_probability=self.chance)
        first, *others = self.orders
        gains = {when: _points(fleet, when).to_series() for when in self.orders}
        effects = [
            f"{SCHEMES[scheme]} {_effect(gain)} "
            f"({km(fleet[f'{first}_distance'].sel(scheme=scheme))} km moved per 100 rides)"
            for scheme, gain in gains[first].sort_values(ascending=False).items()
        ]
        opening = "In a replay of the trips" if others else "With the trips drawn at random"
        verdict = f"{opening}, with a move after {chance(self.chance)} of the rides, "
        verdict += f"{effects[0]}, {effects[1]}, and {effects[2]}"
        for when in others:
            # The noisier order may miss a small gain, and that is no disagreement.
            gap = fleet[f"{when}_served_change"] - fleet[f"{first}_served_change"]
            noise = np.hypot(*(fleet[f"{each}_served_change_error"].values for each in self.orders))
            apart = abs(gap.values) > NOISE * noise
            unlike = gains[when][apart & (np.sign(gains[when]) != np.sign(gains[first]))]
            there = ", and ".join(f"{SCHEMES[key]} {_effect(gain)}" for key, gain in unlike.items())
            agreement = "agree, within the noise, on which of them help"
            agreement = f"disagree: at random, {there}" if there else agreement
            verdict += f"; the recorded and the random order {agreement}"
        free = [f"{share(fleet[f'{when}_served_free'])} {_ORDERS[when]}" for when in self.orders]
        said = [
            f"{verdict}.",
            f"A point is one in 100 requests. With no moves, {self.vehicles:,} vehicles serve "
            f"{' and '.join(free)}.",
        ]
        if self.facts.get("vehicles_guessed"):
            said += ["That number of vehicles is our guess; give yours with --vehicles."]
        return said


def answer(result: xr.Dataset) -> str:
    """The sentences that open the page, and what the result itself has found."""
    asked = _Question(result)
    said = asked.sentences(asked.compared([asked.vehicles], [asked.chance]))
    if asked.trips.untimed not in ["", *asked.trips.notices]:
        said += [asked.trips.untimed]
    order = "replayed" if asked.given["order"] == "recorded" else "random"
    scheme, served = SCHEMES[asked.given["scheme"]], share(result["served"].mean())
    own = f"{served} of {result.attrs['requests']:,} {order} requests"
    saved = f"The run that is saved, with {scheme}, serves {own}."
    if result.attrs["requests"] > asked.trips.n_trips:
        saved += " The shares above are of as many requests as there are trips, and do not compare."
    return "\n".join([*said, saved])


def write_page(result: xr.Dataset, path: str | Path) -> None:
    """It also has the fleet at half and twice its size, and other chances of a move."""
    # These are imported here, since matplotlib is slow to load and the console does without it.
    from selfreset.models.trips import views
    from selfreset.plotting.html import embedded, render_page
    from selfreset.plotting.pages import blank_figure
    from selfreset.plotting.style import journal_style

    asked = _Question(result)
    sizes = max(2, asked.vehicles // 2), asked.vehicles, 2 * asked.vehicles
    comparison = asked.compared(sizes, [*_CHANCES, asked.chance])
    fleet = comparison.sel(vehicles=asked.vehicles, reset_probability=asked.chance)

    def picture(height: float, panels: list[Callable[..., None]], **chosen: Any) -> str:
        with journal_style():
            figure = blank_figure((7.2, height))
            for place, draw in enumerate(panels, 1):
                draw(figure.add_subplot(1, len(panels), place), comparison, **chosen)
            return embedded(figure)

    maps = [views.draw_rebalancing_map, views.draw_pairs_map, views.draw_depot_map]
    lost = fleet[f"{asked.orders[0]}_lost_free"].to_series()
    page = render_page(
        Path(__file__).with_name("page.html"),
        filters=[share, km, chance, change],
        asked=asked,
        comparison=comparison,
        sentences=asked.sentences(comparison),
        schemes={name: title for name, title in SCHEMES.items() if name != "free"},
        orders={when: _ORDERS[when] for when in asked.orders},
        noise=NOISE,
        worst=lost[lost > 0].nlargest(_WORST_PLACES).index,
        trade_off=picture(3.2, [partial(views.draw_trade_off, when=w) for w in asked.orders]),
        maps=picture(3, maps, vehicles=[asked.vehicles], chances=[asked.chance]),
    )
    write_text(page, path)


def _points(fleet: xr.Dataset, when: str) -> xr.DataArray:
    return (100 * beyond_noise(fleet, f"{when}_served")).round(1)


def _effect(points: float) -> str:
    size = f"{'gains' if points > 0 else 'loses'} {abs(points):.1f} points"
    return size if points else "makes no difference"


def change(fleet: xr.Dataset, when: str) -> str:
    points, error = float(_points(fleet, when)), 100 * float(fleet[f"{when}_served_change_error"])
    return f"{points:+.1f} ± {max(error, 0.1):.1f}".replace("-", "−") if points else "none"


def share(value: Any) -> str:
    return f"{100 * float(value):.1f} %"


def chance(value: Any) -> str:
    return f"{100 * float(value):g} %"


def km(per_ride: Any) -> str:
    return f"{100 * float(per_ride):.1f}"
