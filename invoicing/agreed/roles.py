from common.roles import StaffRole, grant

for model in ("agreeditem", "rebate"):
    grant(f"invoicing.view_{model}", StaffRole.FINANCE, StaffRole.AUDITOR)
    grant(f"invoicing.change_{model}", StaffRole.FINANCE)
