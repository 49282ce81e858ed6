from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_page

add(staff_page(_("Market clock"), "admin:common_instance_changelist", "common.move_clock", "clock", 10))
