from common.roles import grant
from trading.roles import MARKET_WATCHERS

grant("trading.view_settlementinstructions", *MARKET_WATCHERS)
