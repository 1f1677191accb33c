import numba
import numpy as np
import pytest
from scipy import stats

from selfreset.runtime.random.lanes import (
    LANES,
    ROWS,
    draw_rows,
    fill_exponentials,
    fill_normals,
    fill_uniforms,
    layout_with,
    seeded_record,
)

ALARM = 1e-4


def lanes(seed, piece=0):
    return seeded_record(np.random.SeedSequence(seed, spawn_key=[piece]), layout_with([]))


def uniforms(record, draws):
    """By step and lane."""
    rows = []
    for _ in range(draws):
        draw_rows(record)
        rows.append(as_uniform(record["words"]))
    return np.concatenate(rows)


def as_uniform(words):
    return ((words >> np.uint64(12)) + 0.5) / 2**52


def test_lane_0_is_numpys_generator_seeding_included():
    seed = np.random.SeedSequence(7)
    words = np.random.SFC64(seed).random_raw(100 * ROWS)
    assert np.array_equal(
        uniforms(seeded_record(seed, layout_with([])), 100)[:, 0], as_uniform(words)
    )


def test_every_lane_follows_numpy_bit_for_bit():
    record, twin = lanes(1), np.random.SFC64()

    def states():
        return np.column_stack([*(record[name] for name in "abc"), [record["counter"]] * LANES])

    before, drawn, after = states(), uniforms(record, 50), states()
    for lane in range(LANES):
        twin.state = twin.state | {"state": {"state": before[lane]}}
        assert np.array_equal(drawn[:, lane], as_uniform(twin.random_raw(len(drawn))))
        assert np.array_equal(twin.state["state"]["state"], after[lane])


def correlation_p_value(columns):
    """Of the largest correlation among all pairs of columns, by Bonferroni."""
    scores = np.corrcoef(columns.T)[np.triu_indices(columns.shape[1], 1)] * len(columns) ** 0.5
    return 2 * stats.norm.sf(np.abs(scores).max()) * len(scores)


def test_lanes_steps_pieces_and_seeds_are_uncorrelated():
    one, next_piece, next_seed = (uniforms(lanes(*key), 2000) for key in [(1, 0), (1, 1), (2, 0)])
    columns = np.hstack([one[1:], one[:-1], next_piece[1:], next_seed[1:]])
    assert correlation_p_value(columns) > ALARM
    columns[:, 5] += 0.1 * columns[:, 3 * LANES - 9]
    assert correlation_p_value(columns) < ALARM


def test_neighbouring_lanes_fill_the_square_evenly():
    drawn = uniforms(lanes(3), 1000)
    counts, *_ = np.histogram2d(drawn[:, ::2].ravel(), drawn[:, 1::2].ravel(), 32, [[0, 1]] * 2)
    assert stats.chisquare(counts.ravel()).pvalue > ALARM


@numba.njit
def count_normals(record, blocks):
    """In bins of half a σ from −5 to 5, and one beyond each end."""
    normals, counts = np.empty(2 * LANES), np.zeros(22, np.int64)
    for _ in range(blocks):
        fill_normals(record, normals)
        for value in normals:
            counts[min(21, max(0, int(2 * value + 11)))] += 1
    return counts


def test_gaussian_tails_hold_out_to_5_sigma():
    counts = count_normals(lanes(4), 1_200_000)
    edges = np.r_[-np.inf, np.linspace(-5, 5, 21), np.inf]

    def p_value(scale):
        expected = counts.sum() * np.diff(stats.norm.cdf(edges, scale=scale))
        return stats.chisquare(counts, expected).pvalue

    beyond = stats.poisson(counts.sum() * stats.norm.sf(5))
    low, high = beyond.interval(1 - ALARM)
    assert 40 < low <= counts[0] <= high and low <= counts[-1] <= high
    assert p_value(1) > ALARM > p_value(1.001)


def test_the_two_normals_of_a_lane_are_independent():
    record, normals = lanes(5), np.empty((2000, 2 * LANES))
    for row in normals:
        fill_normals(record, row)
    first, second = stats.norm.cdf(normals[:, :LANES]), stats.norm.cdf(normals[:, LANES:])
    counts, *_ = np.histogram2d(first.ravel(), second.ravel(), 20, [[0, 1]] * 2)
    assert stats.chisquare(counts.ravel()).pvalue > ALARM


def test_exponentials_are_the_logarithms_of_the_uniforms():
    drawn = np.empty(LANES)
    fill_exponentials(lanes(6), drawn)
    assert drawn == pytest.approx(-np.log(uniforms(lanes(6), 1)[0]), rel=1e-13)


def test_a_uniform_is_the_middle_of_the_part_that_its_word_names():
    drawn = np.empty(LANES)
    fill_uniforms(lanes(6), drawn)
    assert np.array_equal(drawn, uniforms(lanes(6), 1)[0])
