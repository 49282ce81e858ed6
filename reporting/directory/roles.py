from common.roles import StaffRole, grant

grant("reporting.view_assistancenumber", *StaffRole)
for verb in ("add", "change", "delete"):
    grant(f"reporting.{verb}_assistancenumber", StaffRole.OPERATIONS)
