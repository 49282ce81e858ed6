"""A case's own page, and what a supervisor does from it."""

from typing import Any

from django import forms
from django.db.models import Q
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common import clock, documents
from common.admin import ActionPage, StaffPage
from products.models import Contract
from reporting.book_history.links import book_at, book_on
from reporting.cases import deciding, investigation, report
from reporting.cases.models import Verdict
from reporting.surveillance import trail
from reporting.surveillance.models import SurveillanceAlert


class FilePage(StaffPage):
    title = _("Case")
    permission = "reporting.view_case"
    template_name = "admin/reporting/cases/case.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        case = self.subject
        file = report.file_of(case)
        # A contract that is only registered OTC has no book.
        file["alerts"] = [
            (alert, told, hasattr(alert.contract, "book") and book_at(alert.contract_id, alert.at))
            for alert, told in file["alerts"]
        ]
        book = hasattr(case.contract, "book") and case.day and book_on(case.contract_id, case.day)
        return super().get_context_data(**file, book=book, **kwargs)


class ReportDownload(StaffPage):
    permission = "reporting.view_case"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        case = self.subject
        pdf = report.pdf_of(case)
        trail.record(self.user, "case.report_downloaded", case, draft=not case.is_decided)
        return documents.attachment(
            f"{case.reference}{'' if case.is_decided else '-draft'}.pdf", "application/pdf", pdf
        )


class DocumentDownload(StaffPage):
    permission = "reporting.view_case"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        document = get_object_or_404(self.subject.documents, pk=kwargs["document_id"])
        trail.record(self.user, "case.document_downloaded", self.subject, document=document.pk)
        return documents.attachment(document.name, document.content_type, bytes(document.content))


class CasePage(ActionPage):
    permission = "reporting.investigate_case"


class OpenForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=200)
    suspicion = forms.CharField(label=_("Grounds for suspicion"), widget=forms.Textarea)
    agents = forms.ModelMultipleChoiceField(Agent.objects.order_by("name"), label=_("Agents"), required=False)
    contract = forms.ModelChoiceField(Contract.objects.order_by("code"), label=_("Contract"), required=False)
    day = forms.DateField(label=_("Trading day"), required=False)


class OpenPage(CasePage):
    title = _("Open a case")
    icon = "create_new_folder"
    form_class = OpenForm
    effects = [_("A case is opened without an alert. Only the supervision sees it, and the agents are not told.")]

    def perform(self, form: Any) -> StrOrPromise:
        self.subject = investigation.open_case(self.user, **form.cleaned_data)
        return _("Case %(case)s is open.") % {"case": self.subject.reference}


class AlertChoice(forms.ModelChoiceField):
    def label_from_instance(self, alert: Any) -> str:
        return f"{alert} · {alert.contract} · {date_format(alert.day, 'j M Y')} · {alert.agent.name}"


class AttachForm(forms.Form):
    alert = AlertChoice(SurveillanceAlert.objects.none(), label=_("Alert"))


class AttachPage(CasePage):
    title = _("Attach an alert")
    form_class = AttachForm
    effects = [_("Alerts about this case's agents are offered. Attach any other from the alert's own page.")]

    def get_form(self, form_class: Any = None) -> Any:
        form: Any = super().get_form(form_class)
        agents = self.subject.agents.all()
        alerts = SurveillanceAlert.objects.filter(Q(agent__in=agents) | Q(other_agent__in=agents), outcome__case=None)
        form.fields["alert"].queryset = alerts.select_related("contract", "agent").order_by("-at")
        return form

    def perform(self, form: Any) -> StrOrPromise:
        investigation.attach_alert(self.user, self.subject, form.cleaned_data["alert"])
        return _("The alert is attached.")


class AgentForm(forms.Form):
    agent = forms.ModelChoiceField(Agent.objects.order_by("name"), label=_("Agent"))


class AgentPage(CasePage):
    title = _("Add an agent")
    form_class = AgentForm
    effects = [_("The report names the agent among those concerned. This cannot be undone.")]

    def perform(self, form: Any) -> StrOrPromise:
        investigation.add_agent(self.user, self.subject, form.cleaned_data["agent"])
        return _("The agent is added.")


class NoteForm(forms.Form):
    text = forms.CharField(label=_("Note"), widget=forms.Textarea)
    in_report = forms.BooleanField(label=_("Print it in the report"), required=False)


class NotePage(CasePage):
    title = _("Add a note")
    form_class = NoteForm
    effects = [_("A note cannot be changed or removed. Correct it with another.")]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form = super().get_form(form_class)
        if self.subject.is_decided:
            del form.fields["in_report"]
        return form

    def perform(self, form: Any) -> StrOrPromise:
        investigation.add_note(self.user, self.subject, **form.cleaned_data)
        return _("The note is added.")


class DocumentForm(forms.Form):
    description = forms.CharField(label=_("Description"), max_length=200)
    upload = forms.FileField(label=_("File"), help_text=_("PDF, PNG or JPEG"))


class DocumentPage(CasePage):
    title = _("Add a document")
    form_class = DocumentForm
    effects = [_("The document cannot be removed. The report lists it with its SHA-256.")]

    def perform(self, form: Any) -> StrOrPromise:
        investigation.add_document(self.user, self.subject, **form.cleaned_data)
        return _("The document is added.")


class DecisionForm(forms.Form):
    verdict = forms.TypedChoiceField(
        label=_("Decision"), choices=Verdict.choices, coerce=Verdict, widget=forms.RadioSelect
    )
    reasons = forms.CharField(label=_("Reasons"), widget=forms.Textarea)
    authority = forms.CharField(label=_("Authority, if it is reported"), max_length=200, required=False)


class DecisionPage(CasePage):
    title = _("Decide")
    form_class = DecisionForm
    effects = [
        _("The decision is final, and the case takes no more evidence."),
        _("The report is made in your present language, and kept. Nothing is sent: you send it yourself."),
    ]

    def perform(self, form: Any) -> StrOrPromise:
        deciding.decide(self.user, self.subject, **form.cleaned_data)
        return _("The case is decided, and its report is ready.")


class SentForm(forms.Form):
    sent_on = forms.DateField(label=_("Sent on"), initial=clock.today)
    receipt = forms.CharField(label=_("The authority's reference"), max_length=200, required=False)


class SentPage(CasePage):
    title = _("Note that it was sent")
    form_class = SentForm
    effects = [_("The case leaves the queue.")]

    def perform(self, form: Any) -> StrOrPromise:
        deciding.note_sent(self.user, self.subject, **form.cleaned_data)
        return _("The case is noted as reported.")
