from common.roles import StaffRole, grant

grant("reporting.view_marketdocument", *StaffRole)
grant("reporting.view_documentversion", *StaffRole)
grant("reporting.add_marketdocument", StaffRole.OPERATIONS)
