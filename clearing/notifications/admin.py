from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from clearing.notifications import own_clearing, sending
from clearing.notifications.forms import BalancingAreaForm, ClearerForm, SendForm
from clearing.notifications.models import BalancingArea, Notification, NotifiedQuantity, OwnClearing
from common.admin import ActionPage, AuditedAdmin, ReadOnlyAdmin, ReadOnlyInline, StaffPage
from common.files.downloads import table_download
from products.venues import all_segments


class SendPage(ActionPage):
    title = submit_label = _("Send a gas day")
    permission = "clearing.send_notification"
    form_class = SendForm
    icon = "send"
    effects = [
        _("A new version goes to the technical manager, with the net gas of the trades that stand now."),
        _("This is only needed for a day that was missed, or after correcting a balancing area."),
    ]

    def perform(self, form: Any) -> StrOrPromise:
        return _("%s is in the outbox.") % sending.send_now(self.user, **form.cleaned_data)


class Download(StaffPage):
    title = _("Notification")
    permission = "clearing.view_notification"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        notification = self.subject
        if request.GET.get("format") != "xml":
            rows = notification.quantities.order_by("agent__eic").values_list("agent__eic", "agent__name", "net_mwh")
            return table_download(str(notification).replace(" ", "-"), "csv", [("eic", "agent", "net_mwh"), *rows])
        if (message := notification.message) is None:
            raise Http404
        headers = {"Content-Disposition": content_disposition_header(True, message.subject)}
        return HttpResponse(bytes(message.body), content_type="application/xml", headers=headers)


class Quantities(ReadOnlyInline):
    model = NotifiedQuantity
    fields = readonly_fields = ["name", "eic", "net_mwh"]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("clearing.view_notification")

    def get_queryset(self, request: HttpRequest) -> QuerySet[NotifiedQuantity]:
        return super().get_queryset(request).select_related("agent").order_by("agent__name")

    @admin.display(description=_("agent"))
    def name(self, quantity: NotifiedQuantity) -> str:
        return quantity.agent.name

    @admin.display(description=_("EIC"))
    def eic(self, quantity: NotifiedQuantity) -> str:
        return quantity.agent.eic


@admin.register(Notification)
class NotificationAdmin(ReadOnlyAdmin):
    list_display = fields = readonly_fields = ["gas_day", "place", "version", "made_at", "state", "downloads"]
    list_filter = ["place"]
    date_hierarchy = "gas_day"
    ordering = ["-gas_day", "place", "ccp_segment", "-version"]
    inlines = [Quantities]
    actions_list = ["send"]
    send = SendPage.as_action()
    custom_urls = [("<int:object_id>/download/", "clearing_notification_download", Download.as_view())]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Notification]:
        return super().get_queryset(request).select_related("message").defer("message__body")

    @admin.display(description=_("state"))
    def state(self, notification: Notification) -> StrOrPromise:
        if (message := notification.message) is None:
            segment = notification.ccp_segment
            return _("For reconciliation: %s") % all_segments().get(segment, segment)
        if message.delivered_at:
            return _("Sent")
        return _("In the outbox") if message.next_attempt_at else _("Given up")

    @admin.display(description=_("download"))
    def downloads(self, notification: Notification) -> str:
        address = reverse("admin:clearing_notification_download", args=[notification.pk])
        formats = ["csv", "xml"] if notification.message_id else ["csv"]
        links = ((address, each, each.upper()) for each in formats)
        return format_html_join(
            "\N{NO-BREAK SPACE}·\N{NO-BREAK SPACE}", '<a class="staff-link" href="{}?format={}">{}</a>', links
        )


@admin.register(BalancingArea)
class BalancingAreaAdmin(AuditedAdmin):
    form = BalancingAreaForm
    list_display = ["place", "manager_eic", "point_eic", "account", "unit", "first_sent_at"]


class ClearerPage(ActionPage):
    title = submit_label = _("Set who clears")
    permission = "clearing.add_ownclearing"
    form_class = ClearerForm
    icon = "alt_route"
    effects = [
        _("From that gas day on, the segment's net gas is notified by whoever clears it, whenever it was traded."),
        _("Agree the day with the CCP first, or the gas will be notified twice or not at all."),
    ]

    def perform(self, form: Any) -> StrOrPromise:
        chosen = form.cleaned_data
        by_operator = chosen["clearer"] == "operator"
        own_clearing.set_clearer(self.user, chosen["segment"], chosen["first_gas_day"], by_operator=by_operator)
        return _("The choice is recorded.")


@admin.register(OwnClearing)
class OwnClearingAdmin(ReadOnlyAdmin):
    list_display = ["segment", "first_gas_day", "by_operator", "set_at"]
    actions_list = ["choose"]
    choose = ClearerPage.as_action()
