from django.utils.translation import gettext_lazy as _

from common.menus import add, staff_list
from products.switching.running import running_with
from reporting.maker_watch.models import LikelyMaker


def runs() -> bool:
    return bool(running_with("maker_watch"))


def undecided() -> int:
    return LikelyMaker.objects.filter(status=LikelyMaker.Status.WAITING).count()


add(staff_list(_("Likely market makers"), "reporting.likelymaker", "makers", 30, waiting=undecided, when=runs))
