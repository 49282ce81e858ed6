"""How the portal and the admin both show a book's phase and its next step."""

from django.utils.translation import gettext_lazy as _

from trading.models.books import Phase

PHASE_TONES: dict[str, str] = {
    Phase.AUCTION: "info",
    Phase.MATCHING: "warning",
    Phase.CONTINUOUS: "success",
    Phase.INTERRUPTED: "danger",
}
STEP_LABELS = {
    "auction": _("Auction opens"),
    "match": _("Auction is matched"),
    "continuous": _("Continuous trading opens"),
    "close": _("Closes"),
}
