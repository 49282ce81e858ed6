"""Where the real MIBGAS list went beyond the annex, for a test instance that shows its published results."""

from datetime import date

from common.locking import back_office_transaction
from common.models import User
from products.instructions import extend_daily
from products.models import ExtendedDay

# Gas day: the first day on which it was listed. Source: MIBGAS's published results for 2025.
EXTENDED_PVB_DAILIES = {
    date(2025, 1, 7): date(2025, 1, 3),
    date(2025, 4, 20): date(2025, 4, 16),
    date(2025, 4, 21): date(2025, 4, 16),
    date(2025, 4, 22): date(2025, 4, 16),
    date(2025, 5, 4): date(2025, 4, 30),
    date(2025, 5, 5): date(2025, 4, 30),
    date(2025, 5, 6): date(2025, 4, 30),
    date(2025, 5, 27): date(2025, 5, 23),
    date(2025, 7, 28): date(2025, 7, 24),
    date(2025, 8, 18): date(2025, 8, 14),
    date(2025, 8, 26): date(2025, 8, 22),
    date(2025, 11, 11): date(2025, 11, 7),
    date(2025, 12, 9): date(2025, 12, 5),
    date(2025, 12, 28): date(2025, 12, 24),
    date(2025, 12, 29): date(2025, 12, 24),
}


@back_office_transaction()
def apply_published_changes(user: User | None = None) -> None:
    """Enter those that are missing. A live market refuses them, as it does any change to its past."""
    entered = set(ExtendedDay.objects.filter(venue="mibgas").values_list("gas_day", flat=True))
    for gas_day, listed_from in EXTENDED_PVB_DAILIES.items():
        if gas_day not in entered:
            extend_daily(user, "mibgas", gas_day, listed_from, product="pvb-day", reason="MIBGAS's results for 2025")
