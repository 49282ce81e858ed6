"""How each of our processes loads Django."""

import gc
import os

import django

# Python's own 700 has the collector take a fifth of the time of a page or a start.
ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000


def load_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mibgas_site.settings")
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    django.setup()
    # What is loaded by now lives as long as the process, so no collection need look at it again.
    gc.freeze()
