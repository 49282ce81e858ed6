from common.roles import StaffRole, grant

for model in ("remitidentity", "marketplace", "deliverypoint"):
    grant(f"reporting.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
    grant(f"reporting.add_{model}", StaffRole.OPERATIONS)
    grant(f"reporting.change_{model}", StaffRole.OPERATIONS)
