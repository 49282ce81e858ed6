from typing import Any

from django.contrib import admin
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest
from django.template.defaultfilters import linebreaksbr
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.standing import obstacles_of
from clearing.ccp import endpoint, pages
from clearing.ccp.models import CcpIntervention, CcpLink, CcpMessage, CcpReconciliation
from common import clock
from common.admin import ReadOnlyAdmin
from common.errors import Refused

MOST_DIFFERENCES_SHOWN = 500


@admin.register(CcpLink)
class CcpLinkAdmin(ReadOnlyAdmin):
    list_display = ["segment_name", "name", "route", "starts_on", "state", "last_number", "unanswered"]
    fields = [*list_display, "answer_minutes", "goes_to", "comes_from"]
    actions_list = ["start"]
    actions_detail = ["change_link", "stop"]
    start = pages.StartPage.as_action()
    change_link = pages.ChangePage.as_action()
    stop = pages.StopPage.as_action("running")

    def get_queryset(self, request: HttpRequest) -> QuerySet[CcpLink]:
        unanswered = Count("messages", filter=Q(messages__status=CcpMessage.Status.OPEN))
        return super().get_queryset(request).annotate(open_messages=unanswered)

    def has_running_permission(self, request: HttpRequest, object_id: str) -> bool:
        return CcpLink.objects.filter(pk=object_id, running=True).exists()

    @admin.display(description=_("segment"))
    def segment_name(self, link: CcpLink) -> str:
        return str(link)

    @admin.display(description=_("state"))
    def state(self, link: CcpLink) -> StrOrPromise:
        if not link.running:
            return _("Stopped")
        return _("Running") if link.starts_on <= clock.today() else _("Waiting for its first day")

    @admin.display(description=_("not acknowledged"))
    def unanswered(self, link: Any) -> int:
        return link.open_messages

    @admin.display(description=_("messages go to"))
    def goes_to(self, link: CcpLink) -> str:
        if link.route == CcpLink.Route.FOLDER:
            return str(link.outgoing_folder)
        try:
            return endpoint.of(link.segment).url
        except Refused as refusal:
            return refusal.detail

    @admin.display(description=_("watched folder"))
    def comes_from(self, link: CcpLink) -> str:
        return str(link.incoming_folder)


@admin.register(CcpMessage)
class CcpMessageAdmin(ReadOnlyAdmin):
    list_display = ["number", "link", "kind", "count", "written_at", "delivered", "status"]
    fields = [*list_display, "last_error", "answered_at", "reason"]
    list_filter = ["status", "kind", "link"]
    search_fields = ["body"]
    search_help_text = _("Trade id, EIC or contract")
    ordering = ["-pk"]
    actions_list = ["upload"]
    actions_detail = ["download", "resend", "close"]
    upload = pages.UploadPage.as_action()
    download = pages.DownloadPage.as_action()
    resend = pages.ResendMessagePage.as_action()
    close = pages.CloseMessagePage.as_action("unsettled")

    def get_queryset(self, request: HttpRequest) -> QuerySet[CcpMessage]:
        return super().get_queryset(request).select_related("link", "delivery").defer("body")

    def has_unsettled_permission(self, request: HttpRequest, object_id: str) -> bool:
        unsettled = (CcpMessage.Status.OPEN, CcpMessage.Status.REFUSED)
        return CcpMessage.objects.filter(pk=object_id, status__in=unsettled).exists()

    @admin.display(description=_("delivery"))
    def delivered(self, message: CcpMessage) -> StrOrPromise:
        delivery = message.delivery
        if delivery.delivered_at:
            return _("Delivered")
        if delivery.next_attempt_at is None:
            return _("Given up")
        return _("Failing; attempts: %d") % delivery.attempts if delivery.last_error else _("Waiting")

    @admin.display(description=_("last error"))
    def last_error(self, message: CcpMessage) -> str:
        return message.delivery.last_error or "-"


@admin.register(CcpReconciliation)
class CcpReconciliationAdmin(ReadOnlyAdmin):
    list_display = ["day", "link", "status", "ours", "theirs", "differing", "compared_at"]
    fields = [("day", "link"), ("status", "differing"), ("ours", "theirs"), ("compared_at", "resent_at"), "note"]
    list_filter = ["status", "link"]
    ordering = ["-day", "-pk"]
    change_form_after_template = "admin/ccp/differences.html"
    actions_list = ["upload"]
    actions_detail = ["resend", "close"]
    upload = pages.UploadPage.as_action()
    resend = pages.ResendDifferencesPage.as_action("differing")
    close = pages.CloseDifferencesPage.as_action("differing")

    def has_differing_permission(self, request: HttpRequest, object_id: str) -> bool:
        return CcpReconciliation.objects.filter(pk=object_id, status=CcpReconciliation.Status.DIFFERS).exists()

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        context["differences"] = context["original"].differences.order_by("pk")[:MOST_DIFFERENCES_SHOWN]
        return super().render_change_form(request, context, *args, **kwargs)


@admin.register(CcpIntervention)
class CcpInterventionAdmin(ReadOnlyAdmin):
    list_display = ["began_at", "segment", "agent", "request", "announced", "ended_at"]
    fields = [*list_display, "obstacles"]
    ordering = ["-pk"]
    actions_list = ["begin"]
    actions_detail = ["end"]
    begin = pages.BeginInterventionPage.as_action()
    end = pages.EndInterventionPage.as_action("open")

    def has_open_permission(self, request: HttpRequest, object_id: str) -> bool:
        return CcpIntervention.objects.filter(pk=object_id, ended_at=None).exists()

    @admin.display(description=_("what keeps it from trading"))
    def obstacles(self, intervention: CcpIntervention) -> str:
        found = [] if intervention.ended_at else obstacles_of(intervention.agent_id, clock.today())
        return linebreaksbr("\n".join(obstacle.detail for obstacle in found) or "-")
