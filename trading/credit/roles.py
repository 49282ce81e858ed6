from common.roles import grant
from trading.roles import MARKET_WATCHERS

grant("trading.view_creditlimit", *MARKET_WATCHERS)
