from common.roles import StaffRole, grant

READERS = (StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.FINANCE, StaffRole.AUDITOR)

for model in ("clearingday", "position", "margin", "cascadeleg", "delivery"):
    grant(f"clearing.view_{model}", *READERS)
grant("clearing.enter_index", StaffRole.OPERATIONS)
