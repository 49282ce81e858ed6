from common.roles import StaffRole, grant

for model in ("feereview", "proposedfee"):
    grant(f"invoicing.view_{model}", StaffRole.FINANCE, StaffRole.AUDITOR)
    for verb in ("add", "change", "delete"):
        grant(f"invoicing.{verb}_{model}", StaffRole.FINANCE)
grant("invoicing.publish_feereview", StaffRole.FINANCE)
grant("invoicing.view_feerejection", StaffRole.FINANCE, StaffRole.AUDITOR)
