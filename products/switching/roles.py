from common.roles import StaffRole, grant

grant("products.view_segmentswitch", *StaffRole)
grant("products.change_segmentswitch", StaffRole.OPERATIONS)
