"""What a supervisor does with an alert."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage
from reporting.cases import investigation
from reporting.cases.models import Case
from reporting.surveillance.evidence import describe
from reporting.surveillance.models import SurveillanceAlert


class AlertPage(ActionPage):
    permission = "reporting.investigate_case"

    @cached_property
    def alert(self) -> SurveillanceAlert:
        return get_object_or_404(SurveillanceAlert, pk=self.kwargs["alert_id"])

    def get_facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        alert = self.alert
        return [
            (_("alert"), alert),
            (_("contract"), alert.contract),
            (_("trading day"), date_format(alert.day, "j M Y")),
            (_("agents"), "; ".join(agent.name for agent in alert.agents)),
        ]

    def get_return_url(self) -> str:
        return reverse("admin:reporting_surveillancealert_change", args=[self.alert.pk])


class FromAlertForm(forms.Form):
    case = forms.ModelChoiceField(
        Case.objects.undecided().order_by("-pk"), label=_("Case"), required=False, empty_label=_("A new case")
    )
    title = forms.CharField(label=_("Title of a new case"), max_length=200, required=False)
    suspicion = forms.CharField(label=_("Grounds for suspicion, in a new case"), widget=forms.Textarea, required=False)


class FromAlertPage(AlertPage):
    title = _("Take into a case")
    form_class = FromAlertForm
    effects = [_("The alert's evidence and its agents become part of the case. The agents are not told.")]

    def get_initial(self) -> dict[str, Any]:
        title = f"{self.alert.get_detector_display()}, {self.alert.contract}, {date_format(self.alert.day, 'j M Y')}"
        return {"title": title, "suspicion": describe(self.alert).summary}

    def perform(self, form: Any) -> StrOrPromise:
        given = form.cleaned_data
        self.case = given["case"]
        if self.case:
            investigation.attach_alert(self.user, self.case, self.alert)
        else:
            self.case = investigation.open_from_alert(self.user, self.alert, given["title"], given["suspicion"])
        return _("The alert is in case %(case)s.") % {"case": self.case.reference}

    def get_success_url(self) -> str:
        return reverse("admin:reporting_case_change", args=[self.case.pk])


class DismissForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea)


class DismissPage(AlertPage):
    title = _("Dismiss the alert")
    form_class = DismissForm
    effects = [_("The alert leaves the queue. It is kept with your reason, and can still be taken into a case.")]

    def perform(self, form: Any) -> StrOrPromise:
        investigation.dismiss_alert(self.user, self.alert, form.cleaned_data["reason"])
        return _("The alert is dismissed.")

    def get_success_url(self) -> str:
        return reverse("admin:reporting_surveillancealert_changelist")
