from common.roles import StaffRole, grant

grant("invoicing.view_invoiceclaim", StaffRole.FINANCE, StaffRole.AUDITOR)
grant("invoicing.answer_invoiceclaim", StaffRole.FINANCE)
