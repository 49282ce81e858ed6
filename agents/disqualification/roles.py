from common.roles import StaffRole, grant

grant("agents.view_disqualification", *StaffRole)
grant("agents.disqualify_agent", StaffRole.ADMISSIONS, StaffRole.OPERATIONS, StaffRole.SUPERVISION)
grant("agents.view_noticeaddress", *StaffRole)
for verb in ("add", "change", "delete"):
    grant(f"agents.{verb}_noticeaddress", StaffRole.ADMISSIONS)
