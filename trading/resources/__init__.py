from trading.resources.trades import TradeResource

__all__ = ["TradeResource"]
