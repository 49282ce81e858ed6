from hypothesis import given
from hypothesis import strategies as st

from reporting.holdings.aggregation import by_category, full_rows, public_rows

FIVE_LONG, FIVE_SHORT = [10, 20, 30, 40, 50], [-10, -20, -30, -40, -50]


def groups(**nets):
    return [list(row.categories) for row in public_rows({"Base": nets}, None)]


def test_categories_with_enough_holders_are_shown_with_their_share_and_change():
    first = public_rows({"Base": {"a": FIVE_LONG, "b": FIVE_SHORT}}, None)
    second = public_rows({"Base": {"a": [*FIVE_LONG, 50], "b": [-60] * 5, "c": [20] * 5}}, first)
    assert [row[1:] for row in second] == [
        (["a"], 200, 0, 50, 0, "66.67", "0.00", 6),
        (["b"], 0, 300, 0, 150, "0.00", "100.00", 5),
        (["c"], 100, 0, None, None, "33.33", "0.00", 5),
    ]


def test_a_lone_holder_is_pooled_so_that_no_subtraction_finds_it():
    assert groups(a=FIVE_LONG, b=[*FIVE_SHORT, -7], c=[7]) == [["b"], ["a", "c"]]


def test_the_only_holder_on_a_side_is_not_shown():
    assert groups(a=FIVE_LONG, b=[-150]) == []


def test_a_holder_whose_months_net_to_nothing_is_not_counted():
    assert by_category({("Base", "a", 1): 0, ("Base", "a", 2): 5}) == {"Base": {"a": [5]}}


def test_the_authority_is_told_once_that_a_category_has_gone_flat():
    flat = full_rows({}, full_rows({"Base": {"a": [5]}}, None))
    assert [(row.long_mwh, row.long_change_mwh, row.holders) for row in flat] == [(0, -5, 0)]
    assert full_rows({}, flat) == []


@given(st.dictionaries(st.sampled_from("abcde"), st.lists(st.integers(-9, 9).filter(bool), min_size=1, max_size=9)))
def test_every_holder_is_in_a_crowd_or_the_derivative_is_withheld(nets):
    shown = groups(**nets)
    assert sorted(category for group in shown for category in group) in ([], sorted(nets))
    for group in shown:
        held = [net for category in group for net in nets[category]]
        assert len(held) >= 5
        assert {sum(net > 0 for net in held), sum(net < 0 for net in held)}.isdisjoint({1, 2})
