"""A trade's confirmation, as one of its parties reads it. It is laid out on demand, from records that never change."""

from typing import Any

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from agents.access import Actor
from common import clock
from common.instance import is_test
from common.models import Operator
from common.money import CENT, shown_price
from common.pdf import render_pdf
from common.revision import current_revision
from products.venues import get_venue
from trading.book_directory import product_of
from trading.confirmations.parties import parties_of
from trading.disclosure.rules import corrected_by
from trading.own_trades import own_trades


def confirmation_of(actor: Actor, reference: str) -> dict[str, Any]:
    trade = own_trades(actor).filter(reference=reference).first()
    parties = parties_of([trade]).get(trade.pk) if trade else None
    if trade is None or parties is None:
        raise Http404(_("You have no bilateral trade with this id."))
    return {
        "trade": trade,
        "listing": product_of(current_revision(), trade.contract_id).listing,
        "venue": get_venue(trade.contract.venue),
        "parties": [(_("Buyer"), parties.buyer), (_("Seller"), parties.seller)],
        "amount": shown_price(trade.price * trade.volume_mwh, CENT),
        "cancellation": getattr(trade, "cancellation", None),
        "replaces": corrected_by(trade),
    }


def pdf_download(actor: Actor, reference: str) -> HttpResponse:
    context = confirmation_of(actor, reference)
    context |= {"operator": Operator.objects.first(), "is_test": is_test(), "now": clock.now()}
    pdf = render_pdf("trading/confirmations/confirmation_pdf.html", context)
    headers = {"Content-Disposition": content_disposition_header(True, f"confirmation-{reference}.pdf")}
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)
