"""Who has live data, for staff."""

from datetime import timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.tokens import DEFAULT_DAYS
from common import clock
from common.admin import ReadOnlyAdmin
from common.one_reading import reads_state_once
from reporting.live_data import subscriptions
from reporting.live_data.models import LiveSubscription


class SubscriptionForm(forms.Form):
    company = forms.CharField(label=_("Company"), max_length=200)
    agreement = forms.CharField(label=_("Reference of the agreement"), max_length=100)
    last_day = forms.DateField(label=_("Last day"), initial=lambda: clock.today() + timedelta(days=DEFAULT_DAYS - 1))


class GrantPage(OperationPage):
    title = _("Grant live data")
    permission = "reporting.change_livesubscription"
    icon = "key"
    form_class = SubscriptionForm
    effects = [
        _("Whoever has the token reads the public quotes and trades without the 15 minutes’ delay."),
        _("It gives no names, no hidden order and no deferred trade. You are shown it once."),
    ]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        secret = subscriptions.subscribe(self.user, **data)
        facts = [
            (_("company"), data["company"]),
            (_("quotes"), self.request.build_absolute_uri(reverse("api:live_quotes"))),
            (_("trades"), self.request.build_absolute_uri(reverse("api:live_trades"))),
            (_("send it as"), "Authorization: Token …"),
        ]
        return self.show_secret(_("token"), secret, facts)


class RevokePage(OperationPage):
    title = _("Revoke")
    permission = "reporting.change_livesubscription"
    icon = "block"
    dangerous = True
    effects = [_("The token stops working at once. The company keeps the delayed data, as anyone does.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        subscriptions.revoke(self.user, self.subject)
        return _("The subscription is revoked.")


@admin.register(LiveSubscription)
@method_decorator(reads_state_once, name="changelist_view")
class SubscriptionAdmin(ReadOnlyAdmin):
    list_display = ["company", "agreement", "hint", "last_day", "in_force"]
    fields = [*list_display, "granted_at", "revoked_at"]
    search_fields = ["company", "agreement", "hint"]
    ordering = ["-pk"]
    actions_list = ["grant"]
    actions_detail = ["revoke"]

    grant = GrantPage.as_action()
    revoke = RevokePage.as_action("running")

    def has_running_permission(self, request: HttpRequest, object_id: str) -> bool:
        subscription = self.get_object(request, object_id)
        return subscription is not None and subscription.in_force

    @admin.display(description=_("in force"), boolean=True)
    def in_force(self, subscription: LiveSubscription) -> bool:
        return subscription.in_force
