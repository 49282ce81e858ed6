from django.dispatch import Signal

# Sent inside the transaction that completes a day, which holds the instance's lock: keep receivers short.
# clearing_day: ClearingDay; segment: str; day: date
day_cleared = Signal()
