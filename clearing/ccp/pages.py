"""The operations that staff reach from the link's records."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.models import Agent
from clearing.ccp import acknowledgements, documents, incoming, interventions, links, reconciliation, segments
from clearing.ccp.models import CcpLink
from common import audit, clock, typed_numbers
from common.admin import ActionPage
from products.venues import all_segments


def _segment_choices() -> list[tuple[str, StrOrPromise]]:
    return [(segment, all_segments()[segment]) for segment in segments.with_a_ccp()]


class LinkForm(forms.Form):
    name = forms.CharField(label=_("Name of the CCP"), max_length=100)
    route = forms.ChoiceField(
        label=_("Sent by"),
        choices=CcpLink.Route.choices,
        help_text=_("The address and the secret of a call are set on the server."),
    )
    answer_minutes = typed_numbers.IntegerField(
        label=_("Minutes to acknowledge"),
        initial=links.DEFAULT_ANSWER_MINUTES,
        help_text=_("Staff are alerted to a message that has had no answer for this long."),
    )


class StartForm(LinkForm):
    segment = forms.ChoiceField(label=_("Segment"), choices=_segment_choices)
    starts_on = forms.DateField(label=_("First trading day"), initial=clock.today)
    field_order = ["segment", "name", "route", "starts_on"]


class NoteForm(forms.Form):
    note = forms.CharField(label=_("How it was settled with the CCP"), max_length=1000, widget=forms.Textarea)


class UploadForm(forms.Form):
    file = forms.FileField(label=_("JSON file"))


class InterventionForm(forms.Form):
    segment = forms.ChoiceField(label=_("Segment"), choices=_segment_choices)
    agent = forms.ModelChoiceField(Agent.objects.filter(status=Agent.Status.ADMITTED), label=_("The CCP as an agent"))
    request = forms.CharField(label=_("The CCP's request"), max_length=200, help_text=_("Its date and reference."))
    announced = forms.BooleanField(label=_("Tell all agents"), initial=True, required=False)


class LinkPage(OperationPage):
    permission = "clearing.change_ccplink"


class StartPage(LinkPage):
    title = _("Start a link")
    icon = "add_link"
    form_class = StartForm
    effects = [
        _("On the first day, the CCP is told who the segment's agents are."),
        _("It is sent every trade, cancellation and last price from that day on, even if the day has passed."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        links.start(self.user, **data)
        return _("The link is set up.")


class ChangePage(LinkPage):
    title = _("Change")
    icon = "edit"
    form_class = LinkForm
    effects = [_("Messages that still wait go by the new route too.")]

    def get_initial(self) -> dict[str, Any]:
        return {name: getattr(self.subject, name) for name in LinkForm.base_fields}

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        links.change(self.user, self.subject, **data)
        return _("The link is changed.")


class StopPage(LinkPage):
    title = _("Stop")
    icon = "link_off"
    dangerous = True
    effects = [
        _("The CCP hears of no further trade, although trading goes on. What is in the outbox is still delivered."),
        _("To carry on, start the link again and choose from which day."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        links.stop(self.user, self.subject)
        return _("The link is stopped.")


class UploadPage(LinkPage):
    title = _("Upload a file of the CCP's")
    icon = "upload"
    form_class = UploadForm
    effects = [_("Acknowledgements are noted. A list of trades is compared with that day's trades; no trade changes.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        outcome = incoming.take(self.user, documents.read_file(data["file"]))
        if outcome.differences is None:
            return _("Messages whose status changed: %d.") % outcome.changed
        return _("The list is compared. Differences: %d.") % outcome.differences


class DownloadPage(ActionPage):
    title = _("Download")
    permission = "clearing.view_ccpmessage"
    icon = "download"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.perform(None)

    def perform(self, form: Any) -> HttpResponse:
        audit.record(self.user, "ccp.message_downloaded", self.subject)
        headers = {"Content-Disposition": content_disposition_header(True, self.subject.file_name)}
        return HttpResponse(self.subject.body, content_type="application/json", headers=headers)


class ResendMessagePage(LinkPage):
    title = _("Send again")
    icon = "send"
    effects = [_("The same message goes out under the same number, and waits for a new acknowledgement.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        acknowledgements.resend(self.user, self.subject)
        return _("The message is in the outbox.")


class CloseMessagePage(LinkPage):
    title = _("Settle by hand")
    icon = "done"
    form_class = NoteForm
    effects = [_("The message no longer counts as refused or overdue. No trade changes.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        acknowledgements.close(self.user, self.subject, data["note"])
        return _("The message is settled.")


class ResendDifferencesPage(LinkPage):
    title = _("Send again")
    icon = "send"
    effects = [
        _("Each trade that the CCP lacks or has wrong is sent again, and so is each cancellation that it missed."),
        _("The differences stay open until the CCP sends a list that agrees, or you settle them by hand."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        return _("Trades and cancellations sent again: %d.") % reconciliation.resend(self.user, self.subject)


class CloseDifferencesPage(LinkPage):
    title = _("Settle by hand")
    icon = "done"
    form_class = NoteForm
    effects = [_("The differences are kept, with your note, and no longer count as open. No trade changes.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        reconciliation.close(self.user, self.subject, data["note"])
        return _("The differences are settled.")


class BeginInterventionPage(OperationPage):
    title = _("Begin an intervention")
    permission = "clearing.change_ccpintervention"
    icon = "gavel"
    form_class = InterventionForm
    effects = [
        _("The CCP trades as this agent, with the same checks, limits and fees as any other (annex 5.5)."),
        _("The announcement goes to the portal and by mail. It does not name the member in default."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        interventions.begin(self.user, **data)
        return _("The intervention has begun.")


class EndInterventionPage(OperationPage):
    title = _("End")
    permission = "clearing.change_ccpintervention"
    icon = "stop_circle"
    dangerous = True
    effects = [_("If agents were told of it, they are told of its end. The CCP stays an agent, and keeps its orders.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        interventions.end(self.user, self.subject)
        return _("The intervention has ended.")
