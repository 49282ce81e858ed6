from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from reporting.cases.models import Case

add(staff_list(_("Cases"), "reporting.case", "surveillance", 20, waiting=lambda: Case.objects.waiting().count()))
