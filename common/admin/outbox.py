from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import outbox
from common.admin.bases import ReadOnlyAdmin
from common.admin.pages import ActionPage
from common.models import OutboxMessage


class RetryPage(ActionPage):
    title = _("Try again now")
    permission = "common.change_outboxmessage"
    effects = [_("A worker tries to deliver the message within seconds.")]

    def perform(self, form: Any) -> StrOrPromise:
        outbox.retry_now(self.user, self.subject)
        return _("The message will be tried again now.")


class GiveUpPage(ActionPage):
    title = _("Give up")
    permission = "common.change_outboxmessage"
    effects = [_("The message is never delivered. Tell its addressee in another way.")]
    dangerous = True

    def perform(self, form: Any) -> StrOrPromise:
        outbox.give_up(self.user, self.subject)
        return _("The message will not be tried again.")


@admin.register(OutboxMessage)
class OutboxAdmin(ReadOnlyAdmin):
    """Never the body, which for a mail may hold a link that sets a password."""

    list_display = ["created_at", "channel", "destination", "subject", "attempts", "delivered_at", "last_error"]
    fields = [*list_display, "next_attempt_at"]
    list_filter = ["channel", ("delivered_at", admin.EmptyFieldListFilter)]
    search_fields = ["destination", "subject"]
    ordering = ["-pk"]
    actions_detail = ["retry", "give_up"]
    retry = RetryPage.as_action("waiting")
    give_up = GiveUpPage.as_action("waiting")

    def get_queryset(self, request: HttpRequest) -> QuerySet[OutboxMessage]:
        return super().get_queryset(request).defer("body")

    def has_waiting_permission(self, request: HttpRequest, object_id: str) -> bool:
        return outbox.waiting().filter(pk=object_id).exists()
