from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock
from common.admin import ActionPage, StaffPage
from reporting.book_history.links import book_at
from reporting.surveillance import evidence, thresholds
from reporting.surveillance.forms import ThresholdsForm
from reporting.surveillance.models import Thresholds


class AlertPage(StaffPage):
    title = _("Surveillance alert")
    permission = "reporting.view_surveillancealert"
    template_name = "admin/reporting/surveillance/alert.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        alert = self.subject
        return super().get_context_data(
            alert=alert,
            description=evidence.describe(alert),
            outcome=getattr(alert, "outcome", None),
            book=book_at(alert.contract_id, alert.at) if hasattr(alert.contract, "book") else None,
            **kwargs,
        )


class SetThresholdsPage(ActionPage):
    title = _("Set thresholds")
    permission = "reporting.add_thresholds"
    template_name = "admin/reporting/surveillance/set_thresholds.html"
    form_class = ThresholdsForm
    icon = "tune"

    def get_initial(self) -> dict[str, Any]:
        today = clock.today()
        current = thresholds.in_force(today)
        return {name: getattr(current, name) for name in Thresholds.names()} | {"effective_from": today}

    def perform(self, form: Any) -> StrOrPromise:
        new = thresholds.set_thresholds(self.user, **form.cleaned_data)
        return _("The thresholds are in force from %(day)s.") % {"day": new.effective_from}
