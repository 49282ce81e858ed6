from django.utils.translation import gettext_lazy as _

from trading.models import Session


class BookHistory(Session):
    """A session that has a journal. A proxy, so that stepping through it has a permission of its own."""

    class Meta:
        proxy = True
        verbose_name = _("book history")
        verbose_name_plural = _("book history")
        default_permissions = ["view"]
