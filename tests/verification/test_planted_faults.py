"""Faults of other kinds than a wrong rate, each planted in the source of a simulation."""

import pytest

TUNED, SAMPLING = "particles/engines/tuned", "particles/sampling"
# The file under models/, the right code, the wrong code, and the study that catches it.
FAULTS = {
    "tail distances 3 % too large": (
        f"{SAMPLING}/observables.py",
        "distance = np.sqrt(",
        "distance = 1.03 * np.sqrt(",
        "verify_plain",
    ),
    "pairs with K < 1/1024 reset 5 % too rarely": (
        f"{TUNED}/proposals.py",
        "return u < kernel_at(kernel, squared)",
        "return u < kernel_at(kernel, squared) * (0.95 if level == LEVELS - 1 else 1)",
        "verify_distant_pair",
    ),
    "one normal number for the partition noise of all axes": (
        f"{TUNED}/events.py",
        "block.partition_normals[axis, k]",
        "block.partition_normals[0, k]",
        "verify_records engine=tuned",
    ),
    "the searcher is always first in a rule": (
        f"{SAMPLING}/rules.py",
        "if rng.random() < 0.5:",
        "if rng.random() < 0.0:",
        "verify_search_parts case=one_sided",
    ),
    "the last particle is never the first partner": (
        f"{TUNED}/proposals.py",
        "first = below(n, ",
        "first = below(np.uint32(n - 1), ",
        "verify_records engine=tuned",
    ),
    "the kernel ignores the third axis": (
        f"{TUNED}/events.py",
        "squared += (there - here) ** 2",
        "squared += (there - here) ** 2 * (axis == 1)",
        "verify_dimensions",
    ),
    "the waits between proposals are all equal": (
        f"{TUNED}/proposals.py",
        "block.wait[k] = -log(uniform(wait))",
        "block.wait[k] = 1.0",
        "verify_pair",
    ),
    "partition noise pushes both partners the same way": (
        f"{TUNED}/events.py",
        "multiply_add(-rule.noise, normal, other)",
        "multiply_add(rule.noise, normal, other)",
        "verify_parts case=fission",
    ),
    "the variance is divided by N": (
        f"{SAMPLING}/observables.py",
        "second / (n - 1)",
        "second / n",
        "verify_pair",
    ),
    "a box wraps round like a ring": (
        f"{SAMPLING}/space.py",
        "if space.kind == RING:\n        return x",
        "if space.kind != OPEN:\n        return x",
        "verify_walls",
    ),
    "a ring measures distances straight across its seam": (
        f"{SAMPLING}/space.py",
        "confined(end - start, space) if space.kind == RING else end - start",
        "end - start",
        "verify_ring",
    ),
    "gamma waits have the right mean and twice the shape": (
        f"{SAMPLING}/clocks.py",
        "rng.standard_gamma(shape) / shape",
        "rng.standard_gamma(2 * shape) / (2 * shape)",
        "verify_parts case=gamma",
    ),
    "a group ignores fraction": (
        f"{SAMPLING}/groups.py",
        "Group(parameters.group_size, parameters.fraction, address)",
        "Group(parameters.group_size, 1.0, address)",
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
