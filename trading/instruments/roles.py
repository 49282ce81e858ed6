from common.roles import StaffRole, grant

for model in "instrument", "thresholdset", "addedfamily":
    grant(f"products.view_{model}", *StaffRole)
    grant(f"products.add_{model}", StaffRole.OPERATIONS)
grant("products.change_instrument", StaffRole.OPERATIONS)
