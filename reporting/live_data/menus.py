from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from reporting.transparency.menus import runs

add(staff_list(_("Live data"), "reporting.livesubscription", "connections", 80, when=runs))
