"""Faults of other kinds than a wrong rate, each planted in the source of a simulation."""

import pytest

FAST, PARTS = "particles/fast", "particles/parts"
# The file under models/, the right code, the wrong code, and the study that catches it.
FAULTS = {
    "tail distances 3 % too large": (
        "particles/measuring.py",
        "distance = np.sqrt(",
        "distance = 1.03 * np.sqrt(",
        "verify_plain",
    ),
    "pairs with K < 1/1024 reset 5 % too rarely": (
        f"{FAST}/proposals.py",
        "return u < kernel_at(kernel, squared)",
        "return u < kernel_at(kernel, squared) * (0.95 if level == LEVELS - 1 else 1)",
        "verify_distant_pair",
    ),
    "one normal number for the partition noise of all axes": (
        f"{FAST}/pairs.py",
        "block.partition_normals[axis, k]",
        "block.partition_normals[0, k]",
        "verify_records engine=tuned",
    ),
    "the searcher is always first in a rule": (
        f"{PARTS}/rule/compiled.py",
        "int(uniform(block) < 0.5)",
        "0",
        "verify_search_parts case=one_sided",
    ),
    "the last particle is never the first partner": (
        f"{FAST}/proposals.py",
        "first = below(n, ",
        "first = below(np.uint32(n - 1), ",
        "verify_records engine=tuned",
    ),
    "the kernel ignores the third axis": (
        f"{FAST}/pairs.py",
        "squared += y[2] * y[2] + z[2] * z[2]",
        "squared += y[2] * y[2]",
        "verify_dimensions",
    ),
    "the waits between proposals are all equal": (
        f"{FAST}/proposals.py",
        "block.wait[k] = -log(uniform(wait))",
        "block.wait[k] = 1.0",
        "verify_pair",
    ),
    "partition noise pushes both partners the same way": (
        f"{FAST}/pairs.py",
        "multiply_add(-noise, normal, other)",
        "multiply_add(noise, normal, other)",
        "verify_parts case=fission",
    ),
    "the variance is divided by N": (
        "particles/measuring.py",
        "second / (n - 1)",
        "second / n",
        "verify_pair",
    ),
    "a box wraps round like a ring": (
        f"{PARTS}/space/compiled.py",
        'wraps = parameters.space == "ring"',
        "wraps = True",
        "verify_walls",
    ),
    "a ring measures distances straight across its seam": (
        f"{FAST}/pairs.py",
        "wrapped(y - x, pairs.space) if wraps else y - x",
        "wrapped(y, pairs.space) - wrapped(x, pairs.space) if wraps else y - x",
        "verify_seam",
    ),
    "gamma waits have the right mean and twice the shape": (
        f"{PARTS}/clock/compiled.py",
        "rng.standard_gamma(clock.shape) / clock.shape",
        "rng.standard_gamma(2 * clock.shape) / (2 * clock.shape)",
        "verify_parts case=gamma",
    ),
    "a group ignores fraction": (
        f"{PARTS}/rule/compiled.py",
        "mean + (1 - rule.fraction) * (room[0, member, axis] - mean)",
        "mean",
        "verify_parts case=part_way",
    ),
    "a vehicle is more likely to pick a partner in the west": (
        "trips/rides.py",
        "int(uniform(stream) * others)",
        "int(uniform(stream) ** 1.2 * others)",
        "verify_few_trips scheme=cooperative",
    ),
    "the last trip of the file is never requested": (
        "trips/rides.py",
        "np.uint64(len(ends))",
        "np.uint64(len(ends) - 1)",
        "verify_few_trips scheme=cooperative",
    ),
}
IN_CI = list(FAULTS)[-3:]


@pytest.mark.parametrize("fault", FAULTS)
def test_the_verification_catches(assert_caught, fault):
    assert_caught(*FAULTS[fault], in_ci=fault in IN_CI)
