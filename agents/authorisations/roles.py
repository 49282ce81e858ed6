from common.roles import StaffRole, grant

for model in ("authorisation", "ccpstatus"):
    grant(f"agents.view_{model}", *StaffRole)
    grant(f"agents.import_{model}", StaffRole.OPERATIONS)
for model in ("receivedfile", "filesender"):
    grant(f"agents.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("agents.change_filesender", StaffRole.OPERATIONS)
