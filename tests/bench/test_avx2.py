from functools import partial

from selfreset.bench.avx2 import up_to_avx2
from selfreset.bench.fresh_process import in_fresh_process

TARGET = "__import__('numba').core.registry.cpu_target.target_context.codegen().magic_tuple()"


def test_numba_takes_the_chosen_features_in_a_fresh_process():
    features = up_to_avx2({"avx2": True, "avx512f": True, "avx10.1": True, "fma": True})
    chosen = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features}
    _, name, used = in_fresh_process(partial(eval, TARGET), chosen)
    assert (name, used) == ("generic", "-avx10.1,+avx2,-avx512f,+fma")
