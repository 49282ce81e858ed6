"""Where order entry learns whom an agent may trade with, in a product that is settled bilaterally."""

from collections.abc import Callable

from trading.live_book import LiveBook

CreditSource = Callable[[LiveBook, int], dict[int, int]]

_sources: list[CreditSource] = []


def credit_source(source: CreditSource) -> CreditSource:
    """Register a function of a locked book and an agent's id that gives a `trading.engine.credit.Credit`.

    The transaction's earlier trades are written by then. Its answer must hold until the transaction ends.
    """
    _sources.append(source)
    return source


def credit_of(book: LiveBook, agent_id: int) -> dict[int, int]:
    credit: dict[int, int] = {}
    for source in _sources:
        for counterparty, room in source(book, agent_id).items():
            credit[counterparty] = max(0, min(room, credit.get(counterparty, room)))
    return credit
