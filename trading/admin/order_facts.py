"""What rests in the books that an action is about to touch."""

from typing import Any

from django.db.models import Count, F, Sum
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.templatetags.figures import figure
from trading.models import Order


def open_order_facts(**which: Any) -> list[tuple[StrOrPromise, object]]:
    found = Order.objects.filter(status=Order.Status.OPEN, **which).aggregate(
        orders=Count("pk"),
        agents=Count("agent", distinct=True),
        mwh=Sum(F("quantity") * F("contract__volume_mwh"), default=0),
    )
    return [
        (_("Open orders"), figure(found["orders"])),
        (_("agents that own them"), figure(found["agents"])),
        (_("their volume (MWh)"), figure(found["mwh"])),
    ]
