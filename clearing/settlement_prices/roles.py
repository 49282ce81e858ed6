from common.roles import StaffRole, grant

READERS = (StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.FINANCE, StaffRole.AUDITOR)

grant("clearing.view_settlementprice", *READERS)
grant("clearing.view_pricedeadline", *READERS)
for action in ("set_settlementprice", "add_pricedeadline", "change_pricedeadline", "delete_pricedeadline"):
    grant(f"clearing.{action}", StaffRole.OPERATIONS)
