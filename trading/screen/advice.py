"""What a trader can do about each refusal, and in which field of the ticket."""

from typing import Any

from django.utils.translation import gettext_lazy as _

ADVICE = [
    ("price", _("Correct the price and send the order again."), "price_required price_off_tick"),
    ("price", _("Choose a price within the limit. The Limits page lists them."), "price_too_low price_too_high"),
    ("quantity", _("Correct the quantity and send the order again."), "quantity_out_of_range quantity_off_step"),
    ("min_quantity", _("Correct the minimum and send the order again."), "bad_min_quantity"),
    ("peak", _("Correct the peak and send the order again."), "bad_peak"),
    ("step", _("Correct the step, or leave it empty."), "bad_step"),
    ("type", _("Choose another type of order."), "type_not_offered conditional_in_auction"),
    ("validity", _("Choose another validity."), "validity_not_offered conditional_validity no_auction"),
    ("last_day", _("Choose a last day within those dates."), "date_out_of_range"),
    ("algorithm", _("Choose another algorithm, or none."), "unknown_algorithm algorithms_not_offered"),
    ("", _("Wait for the next phase: the countdown shows when it begins."), "wrong_phase withdrawal_during_matching"),
    ("", _("Choose another contract."), "not_listed registration_only session_closed"),
    ("", _("Choose another order in the book."), "target_gone no_credit"),
    ("", _("Look at your trades to see whether it traded."), "order_not_open"),
    ("", _("Your own orders are marked in the book."), "self_match"),
    ("", _("Wait a second and send it again."), "rate_limited"),
]


def advice_by_code() -> dict[str, dict[str, Any]]:
    return {code: {"field": field, "text": text} for field, text, codes in ADVICE for code in codes.split()}
