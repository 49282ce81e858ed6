from clearing.guarantees.roles import READERS
from common.roles import StaffRole, grant

grant("clearing.view_settlementperiod", *READERS)
grant("clearing.view_cashstatement", *READERS)
grant("clearing.settle_cashstatement", StaffRole.FINANCE)
