"""Which steps may follow which, and the timetables that the market's interventions lead to."""

from collections.abc import Mapping
from itertools import dropwhile

from trading.engine.records import Refusal, Step, StepKind

# For each stage, the steps that may end it and the stage that each begins.
NEXT = {
    "UPC": {"auction": "AUC", "continuous": "CON"},
    "AUC": {"match": "MAT"},
    "MAT": {"continuous": "CON", "auction": "AUC", "close": "FIN"},
    "CON": {"auction": "AUC", "close": "FIN"},
    "FIN": {},
}


def checked(schedule: list[Step], stage: str, now: int) -> list[Step]:
    if stage == "FIN":
        raise Refusal("session_closed")
    for step in schedule:
        if step.at < now or step.kind not in NEXT[stage]:
            raise Refusal("bad_schedule")
        now, stage = step.at, NEXT[stage][step.kind]
    if stage != "FIN":
        raise Refusal("bad_schedule")
    return list(schedule)


def with_matching(schedule: list[Step], match_at: int) -> list[Step]:
    """The schedule of a session whose auction is open, with a matching put back if an interruption skipped it."""
    if schedule[0].kind == "match":
        return schedule
    *steps, close = schedule
    if match_at >= close.at:
        return [Step(close.at, "match"), close]
    later_auctions = dropwhile(lambda step: step.kind != "auction" or step.at < match_at, steps)
    return [Step(match_at, "match"), Step(match_at, "continuous"), *later_auctions, close]


def completed(schedule: list[Step], stage: str, now: int) -> list[Step]:
    """An interrupted auction that waits has no matching. This gives it one to skip again, so that `checked` passes."""
    return [Step(now, "match"), *schedule] if stage == "AUC" and schedule[0].kind != "match" else schedule


def with_reopening(schedule: list[Step], stage: str, now: int, match_at: int) -> list[Step]:
    """An auction from now until `match_at` or the close. It takes the place of the steps that fall within it."""
    if stage == "AUC" and schedule[0].kind == "match" and schedule[0].at >= match_at:
        return schedule
    later = list(dropwhile(lambda step: step.kind in ("match", "continuous"), schedule))
    return [*([] if stage == "AUC" else [Step(now, "auction")]), *with_matching(later, match_at)]


def with_event_auction(schedule: list[Step], stage: str, opens_at: int, match_at: int) -> list[Step]:
    before, after = _split_in_continuous(schedule, stage, opens_at)
    if after[0].at <= match_at:
        raise Refusal("no_room_for_auction")
    return [*before, Step(opens_at, "auction"), Step(match_at, "match"), Step(match_at, "continuous"), *after]


def with_closing_auction(schedule: list[Step], stage: str, call: int) -> list[Step]:
    close = schedule[-1]
    before, after = _split_in_continuous(schedule, stage, close.at - call)
    if after != [close]:
        raise Refusal("no_room_for_auction")
    return [*before, Step(close.at - call, "auction"), Step(close.at, "match"), close]


def without_extra_auctions(schedule: list[Step], stage: str) -> list[Step]:
    kept = [*schedule[: _steps_to_continuous(schedule, stage)], schedule[-1]]
    if kept == schedule:
        raise Refusal("no_auction_planned")
    return kept


def moved(schedule: list[Step], stage: str, times: Mapping[StepKind, int]) -> list[Step]:
    """New times for the steps that lead to continuous trading, and for the close, which takes its auction along."""
    *steps, close = schedule
    leading = _steps_to_continuous(schedule, stage)
    if stage != "UPC" and not set(times) <= {"close", *(step.kind for step in steps[:leading])}:
        raise Refusal("step_taken")
    shift = times.get("close", close.at) - close.at
    closing = len(steps)
    if steps and steps[-1].kind == "match" and steps[-1].at == close.at:
        closing -= 2
    return [
        Step(times[step.kind], step.kind)
        if index < leading and step.kind in times
        else Step(step.at + (shift if index >= closing else 0), step.kind)
        for index, step in enumerate(schedule)
    ]


def _steps_to_continuous(schedule: list[Step], stage: str) -> int:
    if stage == "CON":
        return 0
    return next((index + 1 for index, step in enumerate(schedule) if step.kind == "continuous"), len(schedule) - 1)


def _split_in_continuous(schedule: list[Step], stage: str, at: int) -> tuple[list[Step], list[Step]]:
    """The steps up to a moment and those after it, if the market will be continuous then."""
    before = [step for step in schedule if step.at <= at]
    if not (before[-1].kind == "continuous" if before else stage == "CON"):
        raise Refusal("no_room_for_auction")
    return before, schedule[len(before) :]
