from trading.resources.results import ResultResource
from trading.resources.trades import TradeResource

__all__ = ["ResultResource", "TradeResource"]
