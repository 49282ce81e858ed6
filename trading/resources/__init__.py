from trading.resources.ccp_limits import CcpLimitResource
from trading.resources.indexes import IndexResource
from trading.resources.otc import OtcResource
from trading.resources.results import ResultResource
from trading.resources.trades import TradeResource

__all__ = ["CcpLimitResource", "IndexResource", "OtcResource", "ResultResource", "TradeResource"]
