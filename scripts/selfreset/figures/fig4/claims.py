"""Fig. 4: fusion keeps colonies diverse, and makes new mutations rarer."""

import math

import numpy as np
import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.claims.confidence import all_positive
from selfreset.claims.lookup import gap, listed, needing, number, outcomes, point
from selfreset.claims.verdict import Claim, Verdict, all_of, exceeds, in_settings, provided

WITH_AND_WITHOUT = "runs both without fusion (anastomosis: 0) and with it"

_ROBUST = "The findings on fungi are robust, as long as a spore is much smaller than a colony."

_PAPER_FIXED = 0.7
_PAPER_FUSION = 0.12, 0.5
_PAPER_SETTING = {"spore_size": 20, "generations": 25, "growth_rounds": 7}
# After so many doublings, we call a spore "much smaller" than its colony, as the paper requires.
_MANY_ROUNDS = 3


def judge_genotypes(
    genotypes: xr.Dataset, fixation: xr.Dataset, growth_rules: xr.Dataset
) -> list[Claim]:
    many_rounds = growth_rules["growth_rounds"] >= _MANY_ROUNDS
    claims = [
        _fixation_without_fusion(genotypes, growth_rules),
        _localization(genotypes),
        _robustness(fixation, growth_rules),
    ]
    large_spores = _large_spores(growth_rules.isel(growth_rounds=~many_rounds))
    needs = f"at least two replicas, and {WITH_AND_WITHOUT}"
    return [
        *(needing(f"{needs}, and so do the figure's other studies", claim) for claim in claims),
        needing(f"{needs}, at growth_rounds below {_MANY_ROUNDS}", large_spores),
    ]


def apart_and_fused(result: xr.Dataset) -> tuple[xr.Dataset, xr.Dataset]:
    """The result without fusion, and those for each share that fuses."""
    return point(result, anastomosis=0.0), result.isel(anastomosis=result["anastomosis"] > 0)


def _fixation_without_fusion(genotypes: xr.Dataset, growth_rules: xr.Dataset) -> Claim:
    apart = point(genotypes, anastomosis=0.0)
    share, error = number(apart, "fixed"), number(apart, "fixed_error")
    as_in_paper = all(genotypes.attrs[name] == value for name, value in _PAPER_SETTING.items())
    verdict = exceeds(share, _PAPER_FIXED, error, errors_for(genotypes.attrs["replicas"]))
    rules = point(growth_rules, anastomosis=0.0, growth_rounds=genotypes.growth_rounds)
    shares = rules["fixed"].isel(generation=-1).to_series().dropna().items()
    return Claim(
        id="isolated-fungi-lose-diversity",
        statement="Without fusion, fungal colonies largely lose their genetic diversity.",
        calibrated=True,
        panel="b",
        claim=f"Without fusion, more than {_PAPER_FIXED:.0%} of the colonies end up with a single "
        "genotype.",
        paper=f"above {_PAPER_FIXED}",
        quantity="the share of colonies that are fixed in the last generation",
        measured=share,
        error=error,
        exact=number(apart, "fixed_exact"),
        verdict=provided(as_in_paper, verdict),
        rule="Reproduced if, at the paper's parameters, the share of fixed colonies is above "
        f"{_PAPER_FIXED}.",
        note="A colony is fixed once all its nuclei have the same genotype. The share depends on "
        "how a colony grows, which the paper leaves open. This run uses the growth rule "
        f"“{genotypes.growth}”. We chose the default rule to fit this very claim, so agreement is "
        "no test of the paper.",
        sensitivity="In a round of growth, a colony can copy each nucleus once (doubling), copy "
        "nuclei drawn at random (resampling), or add such copies one at a time, so that they can "
        "be drawn in turn (urn). The share of fixed colonies is "
        f"{listed(shares, '{0[1]:.1%} with “{0[0]}”')}.",
    )


def _localization(genotypes: xr.Dataset) -> Claim:
    apart, fused = apart_and_fused(genotypes)
    replicas, (least, most) = genotypes.attrs["replicas"], _PAPER_FUSION
    rates = [rate for rate in fused["anastomosis"].values.tolist() if least <= rate <= most]

    def above(result: xr.Dataset, *names: str, bound: float = 0) -> Verdict:
        values = [(result[name] - bound, result[f"{name}_error"]) for name in names]
        return all_of(*(all_positive(*each, replicas) for each in values))

    runs = [fused.sel(anastomosis=rate) for rate in rates]
    verdicts = [
        all_of(above(run, "left_rise", "right_rise", "lead"), above(run, "central", bound=0.5))
        for run in runs
    ]
    verdict, lowest = (
        in_settings(*verdicts),
        point(genotypes, anastomosis=min(rates, default=least)),
    )
    spanned = {least, most} <= set(rates)
    earlier = all_of(
        above(fused, "left_rise", "right_rise"),
        all_positive(*gap(fused, apart, "central"), replicas),
    )

    def shares(name: str) -> str:
        return listed((number(run, name) for run in runs), "{:.0%}")

    return Claim(
        id="fusion-localizes-at-one-half",
        statement="Fusion keeps the fraction of a genotype in a colony near one half.",
        panel="b",
        claim="At each of the paper's rates of fusion, most colonies are evenly mixed, and half "
        "and half is the commonest mixture.",
        paper="above 0.5, with a peak at 1/2",
        quantity="the share of colonies in which each genotype has at least a quarter of the "
        "nuclei, at the lowest of those rates",
        measured=number(lowest, "central"),
        error=number(lowest, "central_error"),
        exact=number(lowest, "central_exact"),
        verdict=provided(spanned or verdict is Verdict.QUALITATIVE, verdict),
        rule="The fraction is localized if more than half of all colonies lie between 1/4 and 3/4, "
        "and its histogram peaks at 1/2: the bars from 3/8 to 5/8 are higher on average than the "
        "mixed bars on either side, and the bar at 1/2 is higher than those of the fixed colonies. "
        f"Reproduced if that holds at every $p$ from {least:.0%} to {most:.0%}, which must both be "
        "in the sweep. Qualitative if it holds at some and fails at others.",
        note=f"When a share $p$ = {listed(rates, '{:.0%}')} of the spores fuses, "
        f"{shares('central')} of the colonies are evenly mixed, and {shares('fixed')} are "
        "fixed. " + outcomes([100 * rate for rate in rates], verdicts, "at $p$ = {}%"),
        revision="The first criterion asked for the same peak, and gave qualitative. The second "
        "left out the fixed colonies, and so in effect asked only that fusion raise the share "
        f"of evenly mixed ones. That one gives {earlier}.",
    )


def _robustness(fixation: xr.Dataset, every_rule: xr.Dataset) -> Claim:
    growth_rules = _with_small_spores(every_rule)
    all_drops = gap(*apart_and_fused(every_rule.isel(generation=-1)), "fixed")
    verdicts: list[Verdict] = []
    drops: list[tuple[float, float]] = []
    for result in (fixation, growth_rules):
        drop, error = gap(*apart_and_fused(result.isel(generation=-1)), "fixed")
        verdicts.append(all_positive(drop, error, result.attrs["replicas"]))
        pairs = list(zip(np.ravel(drop).tolist(), np.ravel(error).tolist(), strict=True))
        drops += pairs or [(math.nan, math.nan)]
    least, least_error = drops[int(np.argmin([drop for drop, _ in drops]))]  # NaN if any is
    varied = min(fixation.sizes["spore_size"], growth_rules.sizes["growth"]) > 1
    verdict = all_of(*verdicts)
    return Claim(
        id="fusion-preserves-diversity-robustly",
        statement=_ROBUST,
        panel="c",
        claim="Fusion preserves diversity, whatever the size of a spore and the way of growing.",
        paper="above 0",
        quantity="the drop, due to fusion, in the share of fixed colonies, in the setting where it "
        "is smallest",
        measured=least,
        error=least_error,
        verdict=provided(varied or verdict is Verdict.DIFFERS, verdict),
        rule="Reproduced if fusion lowers the share of fixed colonies in every setting, with both "
        "the spore size and the growth rule varied. A setting counts if a spore takes at most "
        f"1/{2**_MANY_ROUNDS} of the colony's nuclei.",
        note=f"We compare {len(drops)} settings. They have spores of "
        f"{listed(fixation['spore_size'].values)} nuclei, the growth rules "
        f"{listed(growth_rules['growth'].values, '“{}”')}, and "
        f"{listed(growth_rules['growth_rounds'].values)} rounds of nuclear division.",
        revision="The limit on a spore's size was set when larger spores joined the study. "
        "The earlier criterion counted every setting, which gives "
        f"{all_of(verdict, all_positive(*all_drops, every_rule.attrs['replicas']))}.",
    )


def _with_small_spores(result: xr.Dataset) -> xr.Dataset:
    return result.isel(growth_rounds=result["growth_rounds"] >= _MANY_ROUNDS)


def _large_spores(growth_rules: xr.Dataset) -> Claim:
    apart, fused = apart_and_fused(growth_rules)
    gain, error = gap(fused, apart, "diversity")
    exact = (fused["diversity_exact"] - apart["diversity_exact"]).broadcast_like(gain)
    rounds, replicas = growth_rules["growth_rounds"].values, growth_rules.attrs["replicas"]
    verdicts = [
        all_positive(gain.sel(growth_rounds=count), error.sel(growth_rounds=count), replicas)
        for count in rounds
    ]
    settings = zip(*(np.ravel(each).tolist() for each in (gain, error, exact)), strict=True)
    least, least_error, least_exact = min(settings, default=(math.nan,) * 3)
    where = outcomes(100 / 2**rounds, verdicts, "where a spore takes {}% of the colony's nuclei")
    return Claim(
        id="fusion-preserves-diversity-with-large-spores",
        own_question=True,
        panel="c",
        claim="Fusion preserves diversity even if a spore is not much smaller than its colony.",
        paper="",
        quantity="the gain in diversity due to fusion, in the setting where it is smallest",
        measured=least,
        error=least_error,
        exact=least_exact,
        verdict=in_settings(*verdicts),
        rule="Reproduced if fusion raises the diversity under every growth rule, wherever a spore "
        f"takes more than 1/{2**_MANY_ROUNDS} of the colony's nuclei. Qualitative if that holds "
        "for some such spore sizes and fails for others.",
        note="The paper excludes this case. Diversity is the chance that two nuclei drawn from one "
        f"spore differ in genotype. {where}",
    )


# With fewer events than this, a binomial standard error cannot be trusted.
_LEAST_CASES = 20
_FATES = {"fixed": "have taken over a colony", "surviving": "have not died out"}


def judge_mutations(mutations: xr.Dataset) -> list[Claim]:
    claims = [
        _fewer(mutations, "fixed", "With fusion, fewer new mutations take over a colony."),
        _fewer(mutations, "surviving", "With fusion, more new mutations die out."),
    ]
    return [needing(WITH_AND_WITHOUT, claim) for claim in claims]


def _fewer(mutations: xr.Dataset, fate: str, claim: str) -> Claim:
    last = mutations.isel(generation=-1)
    apart, fused = apart_and_fused(last)
    enough = bool((apart[fate] * mutations.attrs["mutations"] >= _LEAST_CASES).all())
    most = point(fused, anastomosis=float(last["anastomosis"][-1]))
    smallest, largest = (
        f"{number(apart.isel(spore_size=end), fate):#.2g} without fusion to "
        f"{number(most.isel(spore_size=end), fate):#.2g} with it for spores of "
        f"{int(last['spore_size'][end])} nuclei"
        for end in (0, -1)
    )
    drops = ", and from ".join(dict.fromkeys([smallest, largest]))
    drop, error = gap(apart, most, fate)
    exact = apart[f"{fate}_exact"] - most[f"{fate}_exact"]
    return Claim(
        id=f"fusion-leaves-fewer-mutations-{fate}",
        statement="With fusion, new mutations die out sooner and take over a colony less often.",
        panel="c",
        claim=claim,
        paper="above 0",
        quantity=f"the drop, due to fusion, in the share of new mutations that {_FATES[fate]}, "
        "for the largest spores",
        measured=float(drop[-1]),
        error=float(error[-1]),
        exact=float(exact[-1]),
        verdict=provided(enough, all_positive(*gap(apart, fused, fate))),
        rule="Reproduced if, in the last generation and at every spore size, fusion lowers the "
        f"share of mutations that {_FATES[fate]}.",
        note="We take a new mutation to start as one nucleus in one spore. In the last generation, "
        f"the share of mutations that {_FATES[fate]} goes from {drops}.",
    )


def judge_mutation_rules(mutation_rules: xr.Dataset) -> list[Claim]:
    result = _with_small_spores(mutation_rules).isel(generation=-1)
    apart, fused = apart_and_fused(result)
    drops = {fate: gap(apart, fused, fate) for fate in _FATES}
    verdict = all_of(*(all_positive(*drop) for drop in drops.values()))
    exact = apart["surviving_exact"] - fused["surviving_exact"]
    columns = (np.ravel(each).tolist() for each in xr.broadcast(*drops["surviving"], exact))
    least, error, least_exact = min(zip(*columns, strict=True), default=(math.nan,) * 3)
    enough = bool((apart["fixed"] * result.attrs["mutations"] >= _LEAST_CASES).all())
    varied = result.sizes["growth"] > 1
    claim = Claim(
        id="fusion-leaves-fewer-mutations-robustly",
        statement=_ROBUST,
        panel="c",
        claim="Fusion leaves fewer new mutations, whatever its rate and the way of growing.",
        paper="above 0",
        quantity="the drop, due to fusion, in the share of new mutations that have not died out, "
        "in the setting where it is smallest",
        measured=least,
        error=error,
        exact=least_exact,
        verdict=provided(enough and (varied or verdict is Verdict.DIFFERS), verdict),
        rule="Reproduced if in every setting fusion lowers both the share of mutations that "
        "survive and the share that take over a colony, with the growth rule varied. A setting "
        f"counts if a spore takes at most 1/{2**_MANY_ROUNDS} of the colony's nuclei.",
        note=f"We compare the growth rules {listed(result['growth'].values, '“{}”')}, with "
        f"{listed(result['growth_rounds'].values)} rounds of nuclear division, when "
        f"{listed(fused['anastomosis'].values, '{:.0%}')} of the spores fuse. The claims on Fig. "
        "4c vary the size of a spore.",
    )
    return [needing(f"{WITH_AND_WITHOUT}, at {_MANY_ROUNDS} or more growth_rounds", claim)]
