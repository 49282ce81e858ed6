from datetime import date

from reporting.maker_watch.models import LikelyMaker
from tests.site.roles import SUPERVISION, WATCHERS

ADMIN_MODELS = {"reporting_likelymaker": (WATCHERS, {"ask": SUPERVISION, "excuse": SUPERVISION})}
ROUTES = {}


def add_records(world):
    LikelyMaker.objects.create(
        agent=world.agent, product="mibgas/pvb-month", month=date(2026, 10, 1), trading_days=21, days=[]
    )
