"""The agents that the watch found, and supervision's two decisions."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.decorators import method_decorator
from django.utils.formats import date_format
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage, ReadOnlyAdmin
from common.one_reading import reads_state_once
from reporting.maker_watch import decisions
from reporting.maker_watch.models import LikelyMaker


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=1000)


class DecisionPage(ActionPage):
    permission = "reporting.change_likelymaker"
    form_class = ReasonForm
    ask: bool

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("product"), self.subject.product_name)]

    def perform(self, form: Any) -> StrOrPromise:
        decisions.decide(self.user, self.subject, ask=self.ask, reason=form.cleaned_data["reason"])
        return _("The decision is recorded.")


class AskPage(DecisionPage):
    title = _("Ask for an agreement")
    icon = "handshake"
    ask = True
    effects = [_("The agent is told, with your reason. Once it has signed, market operations record the agreement.")]


class ExcusePage(DecisionPage):
    title = _("No agreement needed")
    icon = "check"
    ask = False
    effects = [_("The agent is not told. If it goes on quoting, it is listed again next month.")]


@admin.register(LikelyMaker)
@method_decorator(reads_state_once, name="changelist_view")
class LikelyMakerAdmin(ReadOnlyAdmin):
    list_display = ["period", "agent", "quoted_product", "days_quoted", "trading_days", "status"]
    fields = [*list_display, "evidence", "reason", "decided_by", "decided_at"]
    list_filter = ["status"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = ["-month", "-pk"]
    actions_detail = ["ask", "excuse"]

    ask = AskPage.as_action("undecided")
    excuse = ExcusePage.as_action("undecided")

    def has_undecided_permission(self, request: HttpRequest, object_id: str) -> bool:
        maker = self.get_object(request, object_id)
        return maker is not None and maker.status == LikelyMaker.Status.WAITING

    @admin.display(description=_("month"), ordering="month")
    def period(self, maker: LikelyMaker) -> str:
        return date_format(maker.month, "F Y")

    @admin.display(description=_("product"))
    def quoted_product(self, maker: LikelyMaker) -> str:
        return maker.product_name

    @admin.display(description=_("days quoted"))
    def days_quoted(self, maker: LikelyMaker) -> int:
        return len(maker.days)

    @admin.display(description=_("share of each day"))
    def evidence(self, maker: LikelyMaker) -> str:
        rows = (
            (date_format(date.fromisoformat(each["day"])), each["contract"], each["percent"]) for each in maker.days
        )
        return format_html_join("", "<p>{} · {} · {}%</p>", rows)
