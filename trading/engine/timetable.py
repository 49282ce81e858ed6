"""Which steps may follow which."""

from itertools import dropwhile

from trading.engine.records import Refusal, Step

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
