from common.roles import StaffRole, grant

READERS = (StaffRole.ADMISSIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)

grant("agents.view_application", *READERS, StaffRole.FINANCE)
grant("agents.view_attachment", *READERS)
grant("agents.change_application", StaffRole.ADMISSIONS)
grant("agents.add_registrationpayment", StaffRole.ADMISSIONS, StaffRole.FINANCE)
