from common.roles import StaffRole, grant

READERS = (StaffRole.FINANCE, StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)

grant("clearing.view_guarantee", *READERS)
grant("clearing.view_guaranteemovement", *READERS)
grant("clearing.record_guarantee", StaffRole.FINANCE)
