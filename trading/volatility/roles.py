from common.roles import StaffRole, grant

for model in ("pricemove", "halt"):
    grant(f"trading.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("trading.examine_pricemove", StaffRole.SUPERVISION)
grant("trading.decide_halt", StaffRole.SUPERVISION)
