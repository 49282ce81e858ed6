from common.roles import StaffRole, grant

grant("trading.work_voice_desk", StaffRole.OPERATIONS)
for record in ("clientorder", "indication", "answer", "application", "decision"):
    grant(f"trading.view_{record}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
