from common.roles import StaffRole, grant

grant("invoicing.export_books", StaffRole.FINANCE, StaffRole.AUDITOR)
grant("invoicing.change_ledgeraccount", StaffRole.FINANCE)
