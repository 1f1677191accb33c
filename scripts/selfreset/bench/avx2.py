"""Measures the code for AVX2, which most laptops run, on a CPU that may offer more."""

from collections.abc import Mapping

from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

from selfreset.bench import engines, variants
from selfreset.bench.fresh_process import in_fresh_process

_WIDER = ("avx512", "avx10", "evex")


def up_to_avx2(features: Mapping[str, bool]) -> str:
    """A CPU's features as numba reads them, with all wider vector instructions switched off.

    >>> up_to_avx2({"avx2": True, "avx512f": True, "sse4a": False})
    '+avx2,-avx512f,-sse4a'
    """
    return ",".join(
        ("+" if present and not name.startswith(_WIDER) else "-") + name
        for name, present in sorted(features.items())
    )


def measure_with_avx2() -> dict[str, float]:
    """The costs of events, by the name of their row; none if the CPU lacks AVX2."""
    features = get_host_cpu_features()
    if not features.get("avx2"):
        return {}
    # numba reads these once, at import.
    chosen = {"NUMBA_CPU_NAME": get_host_cpu_name(), "NUMBA_CPU_FEATURES": up_to_avx2(features)}
    return in_fresh_process(_event_costs, chosen)


def avx2_note() -> str:
    features = get_host_cpu_features()
    if not features.get("avx2"):
        return "This CPU lacks AVX2."
    if features.get("avx512f"):
        return "The column AVX2 is the same CPU with AVX-512 switched off."
    return "This CPU has AVX2 and no AVX-512, so the column AVX2 measures the same code again."


def _event_costs() -> dict[str, float]:
    rows = [*engines.line_rows(engines.cost_of_the_line()), *variants.variant_rows()]
    return {row.what: row.measured for row in rows}
