"""The name and logo at the head of every page."""

from typing import NamedTuple

from django.urls import reverse

from common.branding import logo
from common.models import Operator
from common.revision import current_revision, per_revision


class Brand(NamedTuple):
    name: str
    logo_url: str


def current_brand() -> Brand:
    return _brand(current_revision())


@per_revision
def _brand() -> Brand:
    version = logo.version()
    return Brand(
        name=Operator.objects.values_list("name", flat=True).first() or "",
        logo_url=f"{reverse('public:logo')}?v={version}" if version else "",
    )
