from common.roles import StaffRole, grant

grant("invoicing.view_penalty", StaffRole.FINANCE, StaffRole.AUDITOR)
grant("invoicing.pursue_arrears", StaffRole.FINANCE)
