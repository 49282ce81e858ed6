"""What staff can do with recordings and requests to listen."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.models import Agent
from trading.models import RecordingHold
from trading.recordings import access, listening, retention, upload
from trading.views.recordings import RequestForm

LOGGED = _("The access is logged under your name, and the file is downloaded. Delete that copy when you have finished.")


def _download(sound: access.Sound) -> HttpResponse:
    disposition = content_disposition_header(True, sound.name)
    headers = {"Content-Disposition": disposition, "Cache-Control": "no-store"}
    return HttpResponse(sound.content, content_type="application/octet-stream", headers=headers)


class UploadForm(forms.Form):
    agent = forms.ModelChoiceField(Agent.objects.order_by("name"), label=_("Agent"))
    recorded_at = forms.DateTimeField(
        label=_("Recorded at"), widget=forms.DateTimeInput({"type": "datetime-local"}), help_text=_("Market time.")
    )
    speakers = forms.CharField(label=_("Who spoke"), max_length=200)
    file = forms.FileField(
        label=_("File"), help_text=format_lazy(_("WAV, MP3, Ogg or FLAC, up to {} MB."), upload.MAX_MEGABYTES)
    )


class UploadPage(OperationPage):
    title = _("Add a recording")
    permission = "trading.upload_recording"
    icon = "upload_file"
    form_class = UploadForm
    effects = [
        _("The agent sees that the call was recorded, and may ask to listen to it."),
        _("The file is destroyed five years after the call, unless it is held."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        return _("%s is in the log.") % upload.add_recording(self.user, **data)


class AskPage(OperationPage):
    title = _("Ask to listen")
    permission = "trading.add_listeningrequest"
    icon = "hearing"
    form_class = RequestForm
    effects = [_("A supervisor other than you decides. The agent is not told.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        return _("%s awaits a decision.") % listening.request_for_staff(self.user, self.subject, **data)


class OpenForm(forms.Form):
    purpose = forms.ChoiceField(label=_("Purpose"), choices=[(each, each.label) for each in access.WITNESSED_PURPOSES])
    witness = forms.CharField(label=_("Designated person present"), max_length=200)
    note = forms.CharField(label=_("What is being checked, or the authority’s reference"), max_length=500)


class OpenPage(OperationPage):
    title = _("Open without a request")
    submit_label = _("Download")
    permission = "trading.open_recording"
    icon = "lock_open"
    form_class = OpenForm
    effects = [LOGGED]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return _download(access.open_with_witness(self.user, self.subject, **data))


class HoldForm(forms.Form):
    ground = forms.ChoiceField(label=_("Ground"), choices=RecordingHold.Ground.choices)
    case = forms.CharField(label=_("Case"), max_length=200, help_text=_("The authority and its reference."))


class HoldPage(OperationPage):
    title = _("Place a hold")
    permission = "trading.hold_recording"
    icon = "gavel"
    form_class = HoldForm
    effects = [_("The recording is not destroyed until every hold on it has been lifted.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        retention.place_hold(self.user, self.subject, **data)
        return _("The recording is held.")


class LiftForm(forms.Form):
    hold = forms.ModelChoiceField(RecordingHold.objects.none(), label=_("Hold"))
    resolution = forms.CharField(label=_("How the case was resolved"), max_length=2000, widget=forms.Textarea)


class LiftPage(OperationPage):
    title = _("Lift a hold")
    permission = "trading.hold_recording"
    icon = "lock_reset"
    form_class = LiftForm
    dangerous = True
    effects = [_("If its five years are over and no other hold remains, the recording is destroyed within the hour.")]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        form.fields["hold"].queryset = self.subject.holds.filter(lifted_at=None)
        return form

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        retention.lift_hold(self.user, **data)
        return _("The hold is lifted.")


class RequestPage(OperationPage):
    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        request = self.subject
        return [
            (_("recording"), request.recording),
            (_("requested by"), request.agent or request.requested_by),
            (_("reason"), request.reason),
            (_("transcript wanted"), _("Yes") if request.transcript else _("No")),
        ]


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(
        label=_("Decision"), choices=[("accept", _("Accept")), ("reject", _("Reject"))], widget=forms.RadioSelect
    )
    answer = forms.CharField(
        label=_("Answer"),
        required=False,
        max_length=2000,
        widget=forms.Textarea,
        help_text=_("When and where the hearing will be, or the objective causes of the rejection."),
    )


class DecidePage(RequestPage):
    title = _("Decide")
    permission = "trading.decide_listeningrequest"
    icon = "rule"
    form_class = DecisionForm
    effects = [_("The applicant sees your decision and answer. Neither can be changed.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        listening.decide(self.user, self.subject, accept=data["decision"] == "accept", answer=data["answer"])
        return _("The request is decided.")


class HearingForm(forms.Form):
    applicants = forms.CharField(
        label=_("Present for the applicant"),
        max_length=1000,
        widget=forms.Textarea,
        help_text=_("One name a line: the agent’s two representatives, or the employee who asked."),
    )
    authorised = forms.CharField(
        label=_("Present for the operator"),
        max_length=1000,
        widget=forms.Textarea,
        help_text=_("One name a line: at least two authorised people."),
    )


class HearingPage(RequestPage):
    title = _("Hold the hearing")
    submit_label = _("Download")
    permission = "trading.open_recording"
    icon = "hearing"
    form_class = HearingForm
    effects = [LOGGED, _("The request is closed. Another hearing needs another request.")]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        names = {field: [line.strip() for line in text.splitlines() if line.strip()] for field, text in data.items()}
        return _download(access.hold_hearing(self.user, self.subject, **names))
