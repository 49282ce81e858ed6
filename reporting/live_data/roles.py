from common.roles import StaffRole, grant

grant(
    "reporting.view_livesubscription", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.FINANCE, StaffRole.AUDITOR
)
grant("reporting.change_livesubscription", StaffRole.OPERATIONS)
