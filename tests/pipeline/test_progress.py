import pytest

from selfreset.pipeline.progress import Progress


@pytest.mark.parametrize("slowness", [0.5, 1, 3])
def test_the_time_left_is_learnt_from_the_finished_jobs(slowness):
    estimates, now = {0: 300.0, 1: 100.0} | dict.fromkeys(range(2, 62), 10.0), [0.0]
    progress = Progress(lambda: estimates, slots=1, clock=lambda: now[0])
    assert progress.state() == (0, 1000)
    for job, seconds in estimates.items():
        progress.start(job)
        now[0] += slowness * seconds
        progress.finish(job)
        share, left = progress.state()
        assert left == pytest.approx(1000 * slowness - now[0], rel=0.1)
        assert share == pytest.approx(now[0] / (1000 * slowness), abs=0.02)


def test_more_cores_do_not_shorten_the_longest_job():
    assert Progress(lambda: {0: 100, 1: 5}, slots=8).state()[1] == 100


def test_jobs_that_take_no_time_leave_nothing_to_do():
    assert Progress(lambda: {0: 0}, slots=1).state() == (1, 0)


def test_the_share_never_falls():
    now = [0.0]
    progress = Progress(lambda: {0: 10, 1: 100}, slots=1, clock=lambda: now[0])
    progress.start(0)
    now[0] = 60
    share, left = progress.state()
    progress.finish(0)  # which shows the machine to be slower than was thought
    assert progress.state()[0] == share and progress.state()[1] > 2 * left
