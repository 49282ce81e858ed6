import hashlib
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.disqualification import operations
from agents.disqualification.forms import DisqualifyForm, LiftForm
from agents.disqualification.models import Disqualification, NoticeAddress, Party
from agents.disqualification.terms import draft
from common import clock, four_eyes
from common.admin import AuditedAdmin, ReadOnlyAdmin


class DisqualifyPage(OperationPage):
    """The first submission shows what would happen. Only the very terms that were shown can then be confirmed."""

    title = _("Disqualify an agent")
    template_name = "agents/disqualification/disqualify.html"
    permission = operations.PERMISSION
    icon = "block"
    form_class = DisqualifyForm

    def get_initial(self) -> dict[str, Any]:
        return super().get_initial() | {"agent": self.request.GET.get("agent")}

    def get_effects(self) -> list[StrOrPromise]:
        effects: list[StrOrPromise] = [
            _("The orders affected are withdrawn, and new ones and OTC trades are refused. Trades already made stand."),
            _("The agent is told, and so are the parties that you tick."),
        ]
        return [_("Nothing, until a second person approves it."), *effects] if four_eyes.is_on() else effects

    def operate(self, data: dict[str, Any]) -> StrOrPromise | HttpResponse:
        fingerprint = hashlib.sha256(repr(data | {"agent": data["agent"].pk}).encode()).hexdigest()
        if self.request.POST.get("confirm") != fingerprint:
            drafted = draft(**data)
            kept = NoticeAddress.objects.values_list("party", flat=True)
            unreachable = [Party(party).label for party in drafted.parties if party not in (*kept, Party.AGENTS)]
            preview = {"drafted": drafted, "orders": operations.orders_affected(drafted), "unreachable": unreachable}
            return self.render_to_response(self.get_context_data(fingerprint=fingerprint, **preview))
        if operations.propose(self.user, **data):
            return _("%s is disqualified.") % data["agent"]
        return _("The disqualification waits for a second person’s approval. Until then the agent can trade.")


class LiftPage(OperationPage):
    title = _("Lift")
    permission = operations.PERMISSION
    icon = "lock_open"
    form_class = LiftForm
    effects = [
        _("This disqualification ends at once. Any other stands, and withdrawn orders do not come back."),
        _("The agent is told, and so are the parties that were told of it."),
    ]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        others = operations.unlifted().filter(agent=self.subject.agent).exclude(pk=self.subject.pk)
        return [
            (_("scope"), f"{self.subject.scope}, {self.subject.period}"),
            (_("grounds"), self.subject.reason),
            *((_("also stands"), other.explanation) for other in others),
        ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        operations.lift(self.user, self.subject, data["reason"])
        return _("The disqualification is lifted.")


@admin.register(Disqualification)
class DisqualificationAdmin(ReadOnlyAdmin):
    list_display = ["agent", "cause", "scope", "first_day", "last_day", "state"]
    fields = [*list_display, "reason", "told", "imposed_at", "imposed_by", "lifted_at", "lifted_by", "lift_reason"]
    list_filter = ["cause", ("lifted_at", admin.EmptyFieldListFilter)]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = ["-pk"]
    actions_list = ["disqualify"]
    actions_detail = ["lift"]
    disqualify = DisqualifyPage.as_action()
    lift = LiftPage.as_action("lift")

    def has_lift_permission(self, request: HttpRequest, object_id: str) -> bool:
        return operations.unlifted().filter(pk=object_id).exists()

    @admin.display(description=_("scope"))
    def scope(self, record: Disqualification) -> str:
        return record.scope

    @admin.display(description=_("state"))
    def state(self, record: Disqualification) -> StrOrPromise:
        if record.lifted_at:
            return _("Lifted")
        return _("To come") if record.first_day > clock.today() else _("In force")

    @admin.display(description=_("parties to tell"))
    def told(self, record: Disqualification) -> str:
        return ", ".join(str(Party(party).label) for party in record.parties) or "–"


@admin.register(NoticeAddress)
class NoticeAddressAdmin(AuditedAdmin):
    list_display = ["name", "party", "email"]
