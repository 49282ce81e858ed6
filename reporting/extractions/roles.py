from common.roles import StaffRole, grant

grant("reporting.view_extraction", StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("reporting.view_extractiondownload", StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("reporting.make_extraction", StaffRole.SUPERVISION)
