from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_page

add(staff_page(_("Book history"), "admin:reporting_bookhistory_step", "reporting.view_bookhistory", "surveillance", 30))
