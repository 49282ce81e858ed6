from common.roles import StaffRole, grant

for model in ("ccplink", "ccpmessage", "ccpreconciliation", "ccpintervention"):
    grant(f"clearing.view_{model}", StaffRole.OPERATIONS, StaffRole.SUPERVISION, StaffRole.AUDITOR)
grant("clearing.change_ccplink", StaffRole.OPERATIONS)
grant("clearing.change_ccpintervention", StaffRole.OPERATIONS)
