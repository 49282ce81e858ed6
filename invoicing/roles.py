from common.roles import StaffRole, grant

for permission in ("view_fee", "view_bankaccount", "view_invoice"):
    grant(f"invoicing.{permission}", StaffRole.FINANCE, StaffRole.AUDITOR)
for permission in ("add_fee", "change_fee", "delete_fee", "import_fee", "add_bankaccount", "issue_invoice"):
    grant(f"invoicing.{permission}", StaffRole.FINANCE)
