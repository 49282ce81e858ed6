"""An invoice's state of payment as a badge of the portal."""

from django import template
from django.utils.html import format_html

from invoicing.payments.balances import State

register = template.Library()

COLOURS: dict[str, str] = {
    State.OPEN: "info",
    State.PART_PAID: "warning",
    State.OVERDUE: "danger",
    State.PAID: "success",
}


@register.filter
def state_badge(state: str) -> str:
    return format_html('<span class="badge {}">{}</span>', COLOURS.get(state, ""), State(state).label)
