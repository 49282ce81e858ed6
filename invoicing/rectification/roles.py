from common.roles import StaffRole, grant

grant("invoicing.view_proposedcorrection", StaffRole.FINANCE, StaffRole.AUDITOR)
