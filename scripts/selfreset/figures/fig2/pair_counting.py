"""The paper's numbers beside the exact ones, for each way of counting pairs."""

import pandas as pd
import xarray as xr

from selfreset.analysis.setting import described, setting
from selfreset.theory import pair_counting

FITS_WITHIN = 0.1  # the wider of the margins of the claims on these numbers


def analyse(tails: xr.Dataset) -> xr.Dataset:
    """Only the study's density is used: all the numbers are exact."""
    rho = setting(tails)["rho"]
    numbers = [*pair_counting.thresholds().values()]
    numbers += pair_counting.tails(rho).values() if rho > 0 else []
    factors = list(pair_counting.WAYS)
    coords = {
        "quantity": described(
            xr.DataArray([each.meaning for each in numbers], dims="quantity"), "quantity"
        ),
        "factor": described(xr.DataArray(factors, dims="factor"), "factor on all pair rates"),
    }
    exact = xr.DataArray([[each.exact(f) for f in factors] for each in numbers], coords)
    papers, needed = (
        coords["quantity"].copy(data=[getattr(each, name) for each in numbers])
        for name in ("papers", "needed")
    )
    variables = {
        "exact": described(exact, "exact value"),
        "paper": described(papers, "the paper's value"),
        "needed_factor": described(needed, "factor that gives the paper's value"),
    }
    return xr.Dataset(variables, attrs={"rho": rho})


def summarise(result: xr.Dataset) -> pd.DataFrame:
    columns = {name: result[name].values for name in ("quantity", "paper")}
    for factor, way in pair_counting.WAYS.items():
        columns[way.replace(" ", "_")] = result["exact"].sel(factor=factor).values
    table = pd.DataFrame(columns | {"needed_factor": result["needed_factor"].values})
    table.attrs["note"] = (
        f"Exact values at large N and late times, with the tails at ϱ = {result.rho:g}. The three "
        "ways multiply all pair rates by ½, 1 and 2; we count each ordered pair. The last column "
        f"is the factor that would give the paper's value. {conclusion(result)}"
    )
    return table


def conclusion(result: xr.Dataset) -> str:
    fits = (abs(result["exact"] / result["paper"] - 1) <= FITS_WITHIN).sum("quantity").values
    total = result.sizes["quantity"]
    which = "One" if fits.max() == total else "No"
    once, ours, twice = fits
    return (
        f"{which} way of counting pairs fits all {total} of the paper's numbers. To within "
        f"{FITS_WITHIN:.0%}, counting each pair once fits {once} of them, our count fits {ours}, "
        f"and twice our count fits {twice}."
    )
