"""The dealers' pages: the desk itself, and one form for each decision."""

from typing import Any

from django.contrib import messages
from django.db.models import Prefetch, Q
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock
from common.admin import ActionPage, StaffPage
from common.errors import Refused
from common.money import shown_price
from trading.voice import allocation, applications, checks, client_orders, forms, indications
from trading.voice.decisions import DEALER, AlreadyDone, Discretion
from trading.voice.models import Answer, Application, ClientOrder, Decision

Status = ClientOrder.Status
Facts = list[tuple[StrOrPromise, object]]


def _ids(request: HttpRequest, name: str) -> list[int]:
    return [int(each) for each in request.GET.getlist(name) if each.isdecimal() and len(each) < 10]


class VoiceDeskPage(StaffPage):
    title = _("Voice desk")
    permission = "trading.view_clientorder"

    def get_template_names(self) -> list[str]:
        return [f"admin/trading/voice/{'live' if 'live' in self.request.GET else 'desk'}.html"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        today = clock.today()
        live = Q(status=Status.WORKING, good_till__gte=today) | Q(status=Status.IN_BOOK, book_order__status="open")
        orders = ClientOrder.objects.filter(live).select_related("agent", "contract", "book_order")
        answers = Prefetch("answers", Answer.objects.select_related("agent").order_by("pk"))
        shown = indications.open_indications().select_related("contract").prefetch_related(answers, "recipients")
        booked = Application.objects.filter(trade__day=today).order_by("-pk")
        return super().get_context_data(
            orders=orders.order_by("contract__code", "side", "pk"),
            indications=[
                (each, {answer.agent_id: answer for answer in each.answers.all()}.values())
                for each in shown.order_by("-pk")
            ],
            applications=booked.select_related("trade__contract", "trade__cancellation", "buy__agent", "sell__agent"),
            is_dealer=self.user.has_perm(DEALER),
            **kwargs,
        )


class DecisionPage(ActionPage):
    permission = DEALER
    template_name = "admin/trading/voice/decision.html"
    form_class: Any = forms.DiscretionForm
    listings = staticmethod(checks.listings_today)

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        raise NotImplementedError

    def get_return_url(self) -> str:
        return reverse("admin:trading_voice_desk")

    def perform(self, form: Any) -> StrOrPromise | HttpResponse:
        fields = dict(form.cleaned_data)
        try:
            return self.decide(Discretion(self.user, fields.pop("reason"), fields.pop("key")), **fields).what
        except AlreadyDone as repeat:
            messages.warning(self.request, repeat.detail)
            return HttpResponseRedirect(self.get_return_url())


class TakeOrderPage(DecisionPage):
    title = _("Take an order")
    form_class = forms.OrderForm

    def get_initial(self) -> dict[str, Any]:
        """The terms of the answer from which the dealer came, if any."""
        if (answer := Answer.objects.filter(pk__in=_ids(self.request, "answer")).first()) is None:
            return {}
        contract, side = answer.indication.contract, answer.indication.other_side
        terms = {"quantity": answer.quantity, "price": shown_price(answer.price, contract.tick)}
        return {"agent": answer.agent_id, "product": contract.code, "side": side, **terms}

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        to_book = fields.pop("handling") == "book"
        return client_orders.take_order(discretion, client_orders.Instruction(**fields), to_book=to_book)


class OrderPage(DecisionPage):
    def get_facts(self) -> Facts:
        if (order := self.subject) is None:
            return []
        facts: Facts = [(_("client"), order.agent), (_("order"), order.terms), (_("left"), order.remaining)]
        return [*facts, (_("state"), order.state), (_("client's instructions"), order.instructions or None)]


class PutInBookPage(OrderPage):
    title = _("Put in the book")
    effects = [_("What is left enters the book at the client's limit, and may trade at once. Its indications end.")]

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        return client_orders.put_in_book(discretion, self.subject)


class WorkByVoicePage(OrderPage):
    title = _("Work by voice")
    effects = [_("What has not traded is withdrawn from the book, and loses its priority.")]

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        return client_orders.work_by_voice(discretion, self.subject)


class TakeOutPage(OrderPage):
    title = _("Take to another venue")
    form_class = forms.TakeOutForm
    effects = [_("The order leaves the book and the desk, and the client is told. You enter it at the other venue.")]

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        return client_orders.take_out(discretion, self.subject, fields["venue"])


class CancelPage(OrderPage):
    title = _("Cancel the order")
    dangerous = True
    effects = [_("What has not traded leaves the book and the desk, and the client is told.")]

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        return client_orders.cancel(discretion, self.subject)


class IndicatePage(OrderPage):
    title = _("Send an indication")
    form_class = forms.IndicationForm
    effects = [_("The recipients see these terms without a name, and can answer. Nothing binds anyone.")]

    def get_initial(self) -> dict[str, Any]:
        # No price: showing the client's limit must be a choice.
        order = self.subject
        return {"product": order.contract.code, "side": order.side, "quantity": order.left} if order else {}

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"client_id": self.subject.agent_id if self.subject else None}

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        chosen, to_all = list(fields.pop("to")), fields.pop("to_all")
        return indications.send(discretion, indications.Interest(**fields), None if to_all else chosen, self.subject)


class RetractPage(DecisionPage):
    title = _("End the indication")
    effects = [_("It is no longer shown, and takes no more answers.")]

    def get_facts(self) -> Facts:
        return [(_("interest"), self.subject.terms)]

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        return indications.retract(discretion, self.subject)


class MatchPage(DecisionPage):
    title = _("Match orders")
    submit_label = _("Book the application")
    form_class = forms.MatchForm
    effects = [
        _("On each side the earliest order is served first. Each pair of clients makes one binding trade."),
        _("Each trade must be in an illiquid instrument or above LIS, and within both sides' credit."),
        _("The clients learn each other's names."),
    ]

    def orders(self) -> list[ClientOrder]:
        ids = _ids(self.request, "order")
        return list(ClientOrder.objects.filter(pk__in=ids).select_related("agent", "contract").order_by("side", "pk"))

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            applications.require_matchable(self.orders())
        except Refused as refusal:
            messages.error(request, refusal.detail)
            return HttpResponseRedirect(self.get_return_url())
        return super().get(request, *args, **kwargs)

    def get_facts(self) -> Facts:
        facts: Facts = []
        for order in self.orders():
            notes = [order.terms, _("%s left") % order.left, order.all_or_none and _("all or none"), order.instructions]
            facts.append((str(order.agent), " · ".join(str(note) for note in notes if note)))
        return facts

    def get_initial(self) -> dict[str, Any]:
        orders = self.orders()
        limits = {shown_price(order.price, order.contract.tick) for order in orders}
        return {"quantity": allocation.most_possible(orders), "price": limits.pop() if len(limits) == 1 else None}

    def decide(self, discretion: Discretion, **fields: Any) -> Decision:
        return applications.match(discretion, self.orders(), **fields)
