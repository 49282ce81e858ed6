import pytest

from common.compiled import CompiledQuery
from common.models import User
from tests.factories import market_time

pytestmark = pytest.mark.django_db


def test_each_call_reads_afresh_and_gives_pythons_types():
    joined = market_time("2026-11-03 10:00")
    staff = CompiledQuery(
        User.objects.filter(is_staff=True).order_by("username").values_list("date_joined", "is_active")
    )
    assert staff() == []
    User.objects.create(username="ana", is_staff=True, date_joined=joined)
    User.objects.create(username="ben")
    [(moment, active)] = staff()
    assert moment == joined
    assert active is True


def test_a_queryset_of_nothing_stays_empty():
    User.objects.create(username="ana")
    assert CompiledQuery(User.objects.none().values_list("pk"))() == []
