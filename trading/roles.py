from common.roles import StaffRole, grant

MARKET_WATCHERS = (StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)

grant("trading.view_book", *StaffRole)
grant("trading.operate_book", StaffRole.OPERATIONS)
grant("trading.view_dailyprice", *StaffRole)
grant("trading.view_session", *MARKET_WATCHERS)
grant("trading.view_order", *MARKET_WATCHERS)
grant("trading.view_killswitchpull", *MARKET_WATCHERS)
grant("trading.view_journalentry", *MARKET_WATCHERS)
grant("trading.view_trade", *MARKET_WATCHERS, StaffRole.FINANCE)
grant("trading.import_trade", StaffRole.OPERATIONS)
grant("trading.view_otcregistration", *MARKET_WATCHERS)
grant("trading.import_otcregistration", StaffRole.OPERATIONS)
grant("trading.view_publishedresult", *StaffRole)
grant("trading.view_indexprice", *StaffRole)
grant("trading.import_publishedresult", StaffRole.OPERATIONS)
