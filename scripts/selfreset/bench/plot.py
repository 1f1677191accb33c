"""Cost against N."""

import pandas as pd
from matplotlib.figure import Figure

from selfreset.bench.engines import MOST_DRAWS, SIZES, growth_exponent
from selfreset.plotting.pages import blank_figure
from selfreset.plotting.style import INK, PALETTE, journal_style


def cost_figure(costs: pd.DataFrame) -> Figure:
    with journal_style():
        page = blank_figure((7.2, 2.9))
        per_event, per_time = page.subplots(1, 2, sharex=True)
        for engine, colour, marker in zip(SIZES, PALETTE, "osD", strict=False):
            style = {"color": colour, "marker": marker, "markersize": 4, "label": engine}
            per_time.loglog(costs["per_time"][engine], **style)
            if engine != "all-pairs":
                per_event.loglog(costs["per_event"][engine], **style)
        per_event.plot(pd.Series(MOST_DRAWS), "_", color=INK, ms=10, mew=1.2, label="target")

        stepped = costs["per_time"]["all-pairs"]
        beyond = pd.Series({n: n / 2000 for n in SIZES["tuned"] if n >= 2000})
        extrapolated = stepped[2000] * beyond ** growth_exponent(stepped)
        per_time.plot(extrapolated, ":", color=PALETTE[2], label="all-pairs, extrapolated")

        ticks = [0.5, 1, 2, 5, 10, 20, 50]
        per_event.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
        per_event.set(xlabel="particles $N$", ylabel="draws per proposed event")
        per_time.set(xlabel="particles $N$", ylabel=r"draws per simulated time $\delta_0^2/D$")
        per_event.legend(loc="upper left", ncols=3)
        per_time.legend(loc="upper left")
    return page
