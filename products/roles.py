from common.roles import StaffRole, grant

grant("products.view_contract", *StaffRole)

for model in ("calendarchange", "horizonchange", "extendedday", "limitchange"):
    grant(f"products.view_{model}", *StaffRole)
    grant(f"products.add_{model}", StaffRole.OPERATIONS)
    grant(f"products.delete_{model}", StaffRole.OPERATIONS)
