from common.roles import StaffRole, grant

for model in ("pricereview", "outsidequote", "correction", "unsettledtrade"):
    grant(f"trading.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("trading.report_correction", StaffRole.OPERATIONS)
grant("trading.decide_correction", StaffRole.SUPERVISION)
grant("trading.decide_pricereview", StaffRole.SUPERVISION)
grant("trading.cancel_unsettledtrade", StaffRole.SUPERVISION)
