"""Staff's changes to what can be traded, and within which thresholds."""

import re
from collections.abc import Iterator
from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import BadFields, BadInput
from common.locking import back_office_transaction
from common.models import User
from common.revision import current_revision
from products import codes
from products.catalogue import Catalogue, catalogue
from products.instruments.models import AddedFamily, ThresholdSet
from products.instruments.thresholds import Thresholds, family_thresholds_on, thresholds_on
from products.venues import all_venues, segments_with, venue_of_segment

FAMILY_ADDED = gettext_noop("Instruments of %(name)s can now be traded (section 3).")
THRESHOLDS_SET = gettext_noop(
    "From %(day)s, %(name)s has new thresholds and filters: see the Instruments page. Reason: %(reason)s"
)
NAME = re.compile(r"[A-Za-z][A-Za-z0-9 ().%-]*")


@back_office_transaction()
def add_family(user: User | None, family: AddedFamily) -> AddedFamily:
    """Takes an unsaved row, without its venue."""
    venue = _catalogue_of(family.segment).venue
    family.venue, family.name = venue.code, " ".join(family.name.split())
    if not NAME.fullmatch(family.name):
        raise BadFields({"name": _("Begin with a letter, and use only letters, digits, spaces and ( ) . % -")})
    name = codes.plain(family.name)
    for other in (catalogue(each.code).venue for each in all_venues()):
        for _product, series in other.all_series():
            if codes.plain(series.code.partition("{")[0]) == name:
                raise BadFields({"name": _("The codes of %s already begin with this name.") % other.name})
    _validate(family)
    try:
        venue.with_families({family.name: family.as_family()})
    except ValueError as error:
        raise BadInput(_("These terms do not make a family: %s.") % error) from None
    family.save()
    audit.record(user, "products.family_added", family, terms=family.as_family())
    tell(None, Topic.MARKET, FAMILY_ADDED, user, name=family.name)
    return family


@back_office_transaction()
def set_thresholds(
    user: User | None, segment: str, name: str, effective_from: date, figures: dict[str, object], reason: str
) -> ThresholdSet:
    """`name` is a family or an instrument's code. `figures` has any of the fields of `Thresholds`."""
    products = _catalogue_of(segment)
    family = next((each for each in products.venue.families if codes.plain(each) == codes.plain(name)), "")
    listing = None if family else products.resolve(name)
    if effective_from < clock.today():
        raise BadFields({"effective_from": _("Thresholds cannot take effect in the past.")})
    if not (reason := reason.strip()):
        raise BadFields({"reason": _("Give the source or the reason: the market is told of it.")})
    row = ThresholdSet(
        venue=products.venue.code, family=family, effective_from=effective_from, reason=reason, **figures
    )
    if listing:
        row.family, row.code = listing.family, listing.code
    _validate(row)
    row.save()
    revision = current_revision()
    BadInput.raise_if_any(
        _contradictions(
            thresholds_on(revision, listing, effective_from)
            if listing
            else family_thresholds_on(revision, row.venue, family, effective_from)
        )
    )
    audit.record(user, "products.thresholds_set", row, reason=reason, **figures)
    tell(None, Topic.MARKET, THRESHOLDS_SET, user, name=row.code or row.family, day=effective_from, reason=reason)
    return row


def _catalogue_of(segment: str) -> Catalogue:
    if segment not in segments_with("on_demand"):
        raise BadInput(_("“%s” is not a segment that lists on demand.") % segment)
    return catalogue(venue_of_segment(segment).code)


def _validate(row: Model) -> None:
    try:
        row.clean_fields()
    except ValidationError as error:
        raise BadFields({name: " ".join(problems) for name, problems in error.message_dict.items()}) from None


def _contradictions(merged: Thresholds) -> Iterator[str]:
    if merged.min_price is not None and merged.max_price is not None and merged.min_price > merged.max_price:
        yield _("The lowest price, %(min_price)s, would be above the highest, %(max_price)s.") % merged._asdict()
    if merged.max_quantity is not None and (merged.min_quantity or 1) > merged.max_quantity:
        yield _("The largest quantity, %s, would be below the smallest.") % merged.max_quantity
