from common.roles import StaffRole, grant

for model in ("vatrate", "taxoverride"):
    grant(f"invoicing.view_{model}", StaffRole.FINANCE, StaffRole.AUDITOR)
    grant(f"invoicing.add_{model}", StaffRole.FINANCE)
    grant(f"invoicing.delete_{model}", StaffRole.FINANCE)
