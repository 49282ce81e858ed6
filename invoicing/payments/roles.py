from common.roles import StaffRole, grant

for model in ("statement", "movement", "allocation"):
    grant(f"invoicing.view_{model}", StaffRole.FINANCE, StaffRole.AUDITOR)
grant("invoicing.assign_movement", StaffRole.FINANCE)
