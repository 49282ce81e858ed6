from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from agents.models import Message
from common import clock
from common.admin import ActionPage, ReadOnlyAdmin
from reporting.notices import publishing
from reporting.notices.models import Notice

MESSAGES_OFFERED = 50
IS_PUBLIC = _("Anyone can read it at once, on the public site and in its feed. It can be withdrawn, but not changed.")


class NoticeForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=200)
    text = forms.CharField(label=_("Text"), max_length=10_000, widget=forms.Textarea)


class PublishPage(ActionPage):
    title = _("Publish a notice")
    permission = "reporting.add_notice"
    icon = "campaign"
    form_class = NoticeForm
    effects = [IS_PUBLIC, _("All agents get it as a message.")]

    def perform(self, form: Any) -> Any:
        publishing.publish_notice(self.user, **form.cleaned_data)
        return _("The notice is published.")


def _recent_messages() -> list[tuple[Any, Any]]:
    recent = publishing.publishable_messages()[:MESSAGES_OFFERED]
    labels = [(each.pk, f"{clock.day_of(each.sent_at)} · {Truncator(each.text).chars(120)}") for each in recent]
    return [("", _("Choose…")), *labels]


class MessageForm(forms.Form):
    message = forms.TypedChoiceField(
        label=_("Message"),
        choices=_recent_messages,
        coerce=lambda pk: Message.objects.get(pk=pk),
        help_text=_("The latest messages to all agents, maintenance included. Its whole text is published."),
    )
    title = forms.CharField(label=_("Title"), max_length=200)


class PublishMessagePage(ActionPage):
    title = _("Make a message public")
    permission = "reporting.add_notice"
    icon = "public"
    form_class = MessageForm
    effects = [IS_PUBLIC, _("Agents are not told again.")]

    def perform(self, form: Any) -> Any:
        publishing.publish_message(self.user, **form.cleaned_data)
        return _("The notice is published.")


class WithdrawForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=500, help_text=_("Every agent reads it."))


class WithdrawPage(ActionPage):
    title = _("Withdraw the notice")
    permission = "reporting.add_notice"
    icon = "cancel"
    dangerous = True
    form_class = WithdrawForm
    effects = [_("The public sees that a notice was withdrawn, and no longer its words. All agents get a message.")]

    def perform(self, form: Any) -> Any:
        publishing.withdraw_notice(self.user, self.subject, form.cleaned_data["reason"])
        return _("The notice is withdrawn.")


@admin.register(Notice)
class NoticeAdmin(ReadOnlyAdmin):
    list_display = ["title", "published_at", "withdrawn_at"]
    fields = ["title", "text", "published_at", "withdrawn_at"]
    search_fields = ["title", "text"]
    actions_list = ["publish", "publish_message"]
    actions_detail = ["withdraw"]
    publish = PublishPage.as_action()
    publish_message = PublishMessagePage.as_action()
    withdraw = WithdrawPage.as_action("withdraw")

    def has_withdraw_permission(self, request: HttpRequest, object_id: Any = None) -> bool:
        return str(object_id).isdecimal() and Notice.objects.filter(pk=object_id, withdrawn_at=None).exists()
