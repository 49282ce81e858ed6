from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import four_eyes
from common.admin.bases import ReadOnlyAdmin
from common.admin.pages import ActionPage
from common.models import Approval


class DecisionPage(ActionPage):
    # The operation's own permission is checked with the decision.
    permission = "common.view_approval"

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [
            (_("proposal"), self.subject.summary),
            (_("record"), four_eyes.subject_of(self.subject)),
            (_("proposed by"), self.subject.proposed_by),
        ]


class ApprovePage(DecisionPage):
    title = _("Approve")
    effects = [_("The proposal is checked again and takes effect at once, under both your names.")]

    def perform(self, form: Any) -> StrOrPromise:
        four_eyes.approve(self.user, self.subject)
        return _("The proposal is approved, and has taken effect.")


class DeclineForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=1000)


class DeclinePage(DecisionPage):
    title = _("Decline")
    form_class = DeclineForm
    effects = [_("Nothing changes. It can be proposed again.")]

    def perform(self, form: Any) -> StrOrPromise:
        four_eyes.decline(self.user, self.subject, form.cleaned_data["reason"])
        return _("The proposal is declined.")


class SwitchForm(forms.Form):
    on = forms.BooleanField(label=_("Require a second person"), required=False)


class SwitchPage(ActionPage):
    title = _("Four-eyes rule")
    permission = "common.switch_four_eyes"
    form_class = SwitchForm
    submit_label = _("Save")
    effects = [
        _("While it is on, an admission, a manual disqualification or a change of IBAN needs a second person."),
        _("Switch it off only if you have one clerk. Proposals that wait must then be declined and made again."),
    ]

    def get_initial(self) -> dict[str, Any]:
        return {"on": four_eyes.is_on()}

    def perform(self, form: Any) -> StrOrPromise:
        four_eyes.switch(self.user, form.cleaned_data["on"])
        return _("The four-eyes rule is on.") if form.cleaned_data["on"] else _("The four-eyes rule is off.")


@admin.register(Approval)
class ApprovalAdmin(ReadOnlyAdmin):
    list_display = ["proposed_at", "summary", "proposed_by", "status", "decided_by"]
    fields = [*list_display, "decided_at", "reason"]
    list_filter = ["status"]
    list_select_related = ["proposed_by", "decided_by"]
    # Puts "waiting" first.
    ordering = ["-status", "-pk"]
    actions_list = ["switch"]
    actions_detail = ["approve", "decline"]
    switch = SwitchPage.as_action()
    approve = ApprovePage.as_action("decide")
    decline = DeclinePage.as_action("decide")

    def has_decide_permission(self, request: Any, object_id: str) -> bool:
        approval = four_eyes.waiting().filter(pk=object_id).first()
        return approval is not None and four_eyes.may_decide(request.user, approval)
