from typing import Any

from django.dispatch import receiver
from stdnum.eu import eic

from common.provisioning import test_instance_created
from reporting.remit.models import DeliveryPoint, MarketPlace, RemitIdentity
from reporting.remit.reference import places_of_delivery


@receiver(test_instance_created)
def make_up_codes(**kwargs: Any) -> None:
    places = places_of_delivery()
    RemitIdentity.objects.create(pk=1, code="EXAMPLE00.EU")
    venues = sorted({venue for venue, _commodity, _place in places})
    MarketPlace.objects.bulk_create(
        MarketPlace(venue=venue, code=f"EXAMPLE{number:02}.EU") for number, venue in enumerate(venues, 1)
    )
    stems = (f"21YEXAMPLE{number:05}" for number in range(1, 100_000))
    codes = (stem + check for stem in stems if (check := eic.calc_check_digit(stem)) != "-")
    DeliveryPoint.objects.bulk_create(
        DeliveryPoint(commodity=commodity, place=place, eic=next(codes))
        for commodity, place in sorted({each[1:] for each in places})
    )
