from datetime import date

from clearing.position_reports.limits import usages
from clearing.position_reports.models import ReductionRequest
from common import clock
from mibgas_site.demo.position_reports import seed
from reporting.holdings.models import WeeklyHoldings


def test_the_demo_has_a_published_week_and_a_position_to_reduce(cimd):
    seed(clock.now())
    week = WeeklyHoldings.objects.get()
    assert (week.day, len(week.public_rows)) == (date(2026, 10, 30), 1)
    assert [usage.level for usage in usages()[:3]] == ["over", "near", None]
    assert ReductionRequest.objects.get().position == 55
