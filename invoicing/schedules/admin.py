from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.admin import TabularInline

from agents.admin.pages import OperationPage
from common import clock, long_work
from common.admin import ActionPage, AuditedAdmin, ReadOnlyAdmin
from common.months import a_month_after, last_day, month_before
from invoicing.admin.fees import ScopeForm
from invoicing.fees import row_problems
from invoicing.models import Fee
from invoicing.month_field import MonthField
from invoicing.schedule import Schedule
from invoicing.schedules import publishing, trial_task
from invoicing.schedules.models import FeeRejection, FeeReview, ProposedFee

ROW_FIELDS = ["kind", "segment", "family", "amount"]


class ProposedFeeForm(ScopeForm):
    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors and (problems := row_problems(Fee(**{name: data[name] for name in ROW_FIELDS}))):
            raise forms.ValidationError(list[Any](problems))
        return super().clean() or data


class ProposedFeeInline(TabularInline):
    model = ProposedFee
    form = ProposedFeeForm
    hide_title = True
    readonly_fields = ["fee", "price"]

    def get_fields(self, request: HttpRequest, obj: FeeReview | None = None) -> list[Any]:
        return ROW_FIELDS if _is_draft(obj) and self.has_change_permission(request) else self.readonly_fields

    @admin.display(description=_("fee"))
    def fee(self, row: ProposedFee) -> str:
        return row.as_fee().title

    @admin.display(description=_("amount"))
    def price(self, row: ProposedFee) -> str:
        return row.as_fee().price

    def get_extra(self, request: HttpRequest, obj: FeeReview | None = None, **kwargs: Any) -> int:
        # No spare rows: their lists have no empty choice, so each would demand an amount.
        return 0 if obj else 1


class TrialForm(forms.Form):
    month = MonthField(label=_("Month"), initial=lambda: month_before(clock.today()))


class TrialPage(OperationPage):
    title = _("Try on a past month")
    permission = "invoicing.view_feereview"
    icon = "calculate"
    form_class = TrialForm
    effects = [_("A worker prices that month again for every agent. No fee or invoice changes, and nobody is told.")]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return _changes(self.subject)

    def operate(self, data: dict[str, Any]) -> Any:
        return HttpResponseRedirect(long_work.page_of(trial_task.request(self.user, self.subject, data["month"])))


class PublishPage(ActionPage):
    title = _("Publish")
    permission = "invoicing.publish_feereview"
    icon = "campaign"
    effects = [
        _("Agents in these segments are told now, in the portal and by mail. They may reject the fees."),
        _("The fees that this review does not name stay as they are."),
        _("The review can no longer be edited."),
    ]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("valid from"), self.subject.valid_from), *_changes(self.subject)]

    def perform(self, form: Any) -> StrOrPromise:
        publishing.publish(self.user, self.subject)
        return _("The fees are published, and the agents have been told.")


class ReviewForm(forms.ModelForm):
    class Meta:
        help_texts = {
            "title": _(
                "For staff only. Below, list the fees that change, without VAT: registration in €, "
                "participation in € a month, trading and OTC in €/MWh. An amount of 0 ends a fee."
            ),
            "valid_from": _("At least a month after the day on which you publish (rule 6.2.1)."),
        }


@admin.register(FeeReview)
class FeeReviewAdmin(AuditedAdmin):
    form = ReviewForm
    list_display = fields = ["title", "valid_from", "status"]
    readonly_fields = ["status"]
    inlines = [ProposedFeeInline]
    actions_detail = ["try_out", "publish"]
    try_out = TrialPage.as_action()
    publish = PublishPage.as_action("draft")

    @admin.display(description=_("status"), ordering="published_on")
    def status(self, review: FeeReview) -> StrOrPromise:
        return _("Published on %s") % review.published_on if review.published_on else _("Draft")

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"valid_from": last_day(a_month_after(clock.today())) + timedelta(days=1)}

    def has_draft_permission(self, request: HttpRequest, object_id: str) -> bool:
        return _is_draft(self.get_object(request, object_id))

    def has_change_permission(self, request: HttpRequest, obj: FeeReview | None = None) -> bool:
        return super().has_change_permission(request) and _is_draft(obj)

    def has_delete_permission(self, request: HttpRequest, obj: FeeReview | None = None) -> bool:
        return super().has_delete_permission(request) and _is_draft(obj)


@admin.register(FeeRejection)
class FeeRejectionAdmin(ReadOnlyAdmin):
    list_display = fields = ["agent", "valid_from", "rejected_at", "outcome"]
    list_select_related = ["agent", "withdrawal"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = ["-pk"]

    @admin.display(description=_("withdrawal"))
    def outcome(self, rejection: FeeRejection) -> str:
        return rejection.withdrawal.get_status_display()


def _is_draft(review: FeeReview | None) -> bool:
    return review is None or review.published_on is None


def _changes(review: FeeReview) -> list[tuple[StrOrPromise, object]]:
    earlier = Schedule(Fee.objects.filter(valid_from__lt=review.valid_from))
    changes = [(fee, earlier.replaced_by(fee)) for fee in review.proposed_fees()]
    return [(fee.title, f"{old.price} → {fee.price}" if old else fee.price) for fee, old in changes]
