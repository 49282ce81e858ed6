from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import alerts
from common.admin.bases import ReadOnlyAdmin
from common.admin.pages import ActionPage
from common.models import Alert


class DismissPage(ActionPage):
    title = _("Dismiss the alert")
    permission = "common.settle_alert"
    effects = [_("It leaves the home page of everyone in its role, and is not raised again.")]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("alert"), self.subject.text)]

    def get_return_url(self) -> str:
        return reverse("admin:index")

    def perform(self, form: Any) -> StrOrPromise:
        alerts.dismiss(self.user, self.subject)
        return _("The alert is dismissed.")


@admin.register(Alert)
class AlertAdmin(ReadOnlyAdmin):
    list_display = fields = ["raised_at", "role", "wording", "settled_at"]
    list_filter = [("settled_at", admin.EmptyFieldListFilter)]
    actions_detail = ["dismiss"]
    dismiss = DismissPage.as_action()

    def get_queryset(self, request: Any) -> QuerySet[Alert]:
        return alerts.alerts_of(request.user)

    @admin.display(description=_("alert"))
    def wording(self, alert: Alert) -> str:
        return alert.text
