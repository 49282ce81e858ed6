from trading.credit.exposure import as_quantities, locked_free_mwh
from trading.live_book import LiveBook
from trading.screening import credit_source


@credit_source
def room_in_book(book: LiveBook, agent_id: int) -> dict[int, int]:
    return as_quantities(locked_free_mwh(agent_id, book.today), book.listing)
