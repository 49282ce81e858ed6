from common.roles import StaffRole, grant

grant("invoicing.view_signingcertificate", StaffRole.FINANCE, StaffRole.AUDITOR)
