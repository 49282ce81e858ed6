"""What the market has told its agents, and the pages from which staff tell them more."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from agents import maintenance
from agents.models import Agent, MaintenanceNotice, Message
from agents.staff_messages import send_message
from common import clock
from common.admin import ActionPage, ReadOnlyAdmin

EVERYONE = "all"


def _recipients() -> list[tuple[Any, Any]]:
    return [("", _("Choose…")), (EVERYONE, _("All agents")), *Agent.objects.order_by("name").values_list("pk", "name")]


class MessageForm(forms.Form):
    # No default, so that what is meant for one agent never reaches all by an oversight.
    to = forms.ChoiceField(label=_("Send to"), choices=_recipients)
    topic = forms.ChoiceField(label=_("Topic"), choices=Message.Topic.choices)
    text = forms.CharField(label=_("Text"), max_length=4000, widget=forms.Textarea)


class SendPage(ActionPage):
    title = _("Send a message")
    permission = "agents.add_message"
    icon = "send"
    form_class = MessageForm
    effects = [_("It appears at once in the portal's inbox and in the API. It cannot be changed or taken back.")]

    def get_initial(self) -> dict[str, Any]:
        return {"to": self.request.GET.get("to")}

    def perform(self, form: Any) -> Any:
        values = form.cleaned_data
        agent = None if values["to"] == EVERYONE else Agent.objects.get(pk=values["to"])
        send_message(self.user, agent, values["text"], values["topic"])
        return _("Sent to %s.") % (agent or _("all agents"))


@admin.register(Message)
class MessageAdmin(ReadOnlyAdmin):
    list_display = ["sent_at", "to", "topic", "beginning", "sent_by"]
    fields = ["sent_at", "to", "topic", "wording", "sent_by", "seen_by"]
    list_filter = ["topic", "agent"]
    list_select_related = ["agent", "sent_by"]
    search_fields = ["agent__name", "template", "facts"]
    ordering = ["-pk"]
    actions_list = ["send"]
    send = SendPage.as_action()

    @admin.display(description=_("to"))
    def to(self, message: Message) -> object:
        return message.agent or _("All agents")

    @admin.display(description=_("text"))
    def beginning(self, message: Message) -> str:
        return Truncator(message.text).chars(110)

    @admin.display(description=_("text"))
    def wording(self, message: Message) -> str:
        return message.text

    @admin.display(description=_("users who have seen it in the portal"))
    def seen_by(self, message: Message) -> int:
        return message.receipts.count()


def _moment_field(label: Any) -> forms.DateTimeField:
    return forms.DateTimeField(
        label=label, help_text=_("Madrid time."), widget=forms.DateTimeInput({"type": "datetime-local"})
    )


class MaintenanceForm(forms.Form):
    starts_at = _moment_field(_("Starts at"))
    ends_at = _moment_field(_("Expected to end at"))
    work = forms.CharField(label=_("Work to be done"), max_length=500, widget=forms.Textarea)


class AnnouncePage(ActionPage):
    title = _("Announce maintenance")
    permission = "agents.add_maintenancenotice"
    icon = "campaign"
    form_class = MaintenanceForm
    effects = [
        _("All agents get a message, and the portal shows a banner until the end."),
        _("Trading is not stopped. If it must be, interrupt the market from the operations desk."),
    ]

    def perform(self, form: Any) -> Any:
        return _("The maintenance of %s is announced.") % maintenance.announce(self.user, **form.cleaned_data)


class CallOffForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=500, help_text=_("Every agent reads it."))


class CallOffPage(ActionPage):
    title = _("Call off")
    permission = "agents.add_maintenancenotice"
    icon = "cancel"
    form_class = CallOffForm
    effects = [_("All agents get a message, and the banner goes.")]

    def perform(self, form: Any) -> Any:
        maintenance.call_off(self.user, self.subject, form.cleaned_data["reason"])
        return _("The maintenance is called off.")


@admin.register(MaintenanceNotice)
class MaintenanceNoticeAdmin(ReadOnlyAdmin):
    list_display = ["starts_at", "ends_at", "work", "state"]
    fields = [*list_display, "announced_at", "called_off_at"]
    ordering = ["-starts_at"]
    actions_list = ["announce"]
    actions_detail = ["call_off"]
    announce = AnnouncePage.as_action()
    call_off = CallOffPage.as_action("call_off")

    def has_call_off_permission(self, request: HttpRequest, object_id: Any = None) -> bool:
        return str(object_id).isdecimal() and maintenance.current_notices().filter(pk=object_id).exists()

    @admin.display(description=_("state"))
    def state(self, notice: MaintenanceNotice) -> object:
        if notice.called_off_at:
            return _("Called off")
        now = clock.now()
        return _("To come") if now < notice.starts_at else _("Under way") if now < notice.ends_at else _("Ended")
