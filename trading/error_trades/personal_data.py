from django.utils.translation import gettext_lazy as _

from agents.privacy.holdings import Holding, declare
from trading.error_trades.models import PriceReview

# Part of the record of a trade, which has its own term (section 6), so it is only exported.
declare(Holding(_("Reports of error trades"), PriceReview, "notifier", context=["notified_at", "text"]))
