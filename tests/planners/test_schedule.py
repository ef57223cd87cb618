"""Which searches get the cores, judged by their progress."""

from math import inf

from topq.planners.schedule import Schedule, SearchProgress


def progress(seconds, *points):
    search = SearchProgress(setup=1.5)
    for search.seconds, cost in points:
        search.note(cost)
    search.seconds = seconds
    return search


def test_searches_start_in_their_order_one_for_each_core():
    searches = [progress(0) for _ in range(4)]
    for cores in (1, 2, 8):
        assert Schedule(30, 1, cores).to_run(searches) == searches[:cores]


def test_search_that_gains_quickly_beats_one_that_is_higher_but_stuck():
    stuck, gaining = progress(2, (0.01, 22)), progress(2, (1, 1), (1.1, 8), (2, 20))
    assert Schedule(30, 1, 1).to_run([stuck, gaining]) == [gaining]


def test_search_near_its_end_is_not_paused_for_an_untried_one():
    near, far, untried = progress(0.2, (0, 20), (0.2, 29)), progress(0.2, (0, 5)), progress(0)
    assert Schedule(30, 1, 2).to_run([far, near, untried]) == [near, untried]


def test_misjudged_search_is_not_starved():
    leader, neglected = progress(9, (0, 1), (9, 29)), progress(0.2, (0, 1))
    for bound in (30, inf):
        assert Schedule(bound, 1, 1).to_run([leader, neglected]) == [neglected]


def test_hopeless_search_is_dropped_but_never_one_of_the_best_two():
    best, second, third = (
        progress(4, (0, 1), (0.1, low), (4, high)) for low, high in ((5, 29), (6, 7), (5, 5))
    )
    assert Schedule(30, 1, 1).to_drop([third, best, second]) == [third]


def test_without_a_bound_the_search_at_the_highest_cost_keeps_a_core():
    highest = progress(2, (0.01, 63))
    quick, slower = (progress(2, (0, 1), (0.3, 8), (2, cost)) for cost in (30, 20))
    assert Schedule(inf, 1, 2).to_run([slower, quick, highest]) == [highest, quick]
    assert Schedule(inf, 1, 1).to_run([slower, quick, highest]) == [quick]
    assert Schedule(90, 1, 2).to_run([slower, quick, highest]) == [quick, slower]


def test_search_that_starts_just_below_the_bound_keeps_a_core():
    high, low, untried, other = (
        progress(0.2, (0, 10)),
        progress(0.2, (0, 2)),
        progress(0),
        progress(0),
    )
    assert Schedule(12, 1, 2).to_run([low, high, untried, other]) == [high, untried]
    assert Schedule(13, 1, 2).to_run([low, high, untried, other]) == [untried, other]
