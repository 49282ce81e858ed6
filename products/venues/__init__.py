"""The venues: one TOML file each, in this folder or in the operator's own."""

from collections.abc import Container
from functools import cache
from pathlib import Path

import msgspec
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from common.errors import BadInput
from products import codes
from products.venues.schema import PriceRules, Segment, SessionRules, Venue

__all__ = [
    "DEFAULT_VENUE",
    "PriceRules",
    "SessionRules",
    "Venue",
    "all_places",
    "all_segments",
    "all_venues",
    "ccp_segments",
    "families_of",
    "get_segment",
    "get_venue",
    "places_of",
    "read_venue",
    "segments_with",
    "venue_of_segment",
]

DEFAULT_VENUE = "mibgas"
MAX_BYTES = 2**20


def read_venue(path: Path) -> Venue:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise ValueError("it is larger than 1 MB")
        return msgspec.toml.decode(path.read_text(encoding="utf-8-sig"), type=Venue)
    except RecursionError:
        raise ImproperlyConfigured(f"The venue file {path.name} is wrong: it is nested too deeply") from None
    except (msgspec.DecodeError, ValueError, OSError) as error:
        raise ImproperlyConfigured(f"The venue file {path.name} is wrong: {error}") from error


def read_venues(paths: list[Path]) -> dict[str, Venue]:
    """By code. No two files may share a name that is used without its venue."""
    venues = {}
    owners = {"`code` working": "the working calendar"}
    for path in paths:
        venue = read_venue(path)
        segments = [f"`segments.{code}`" for code in venue.segments]
        patterns = [f"series `code` {codes.plain(series.code)}" for _product, series in venue.all_series()]
        for name in [f"`code` {venue.code}", *segments, *patterns]:
            if name in owners:
                raise ImproperlyConfigured(f"The venue file {path.name} is wrong: {name} belongs to {owners[name]}")
            owners[name] = path.name
        venues[venue.code] = venue
    return venues


@cache
def _venues() -> dict[str, Venue]:
    shipped = sorted(Path(__file__).parent.glob("*.toml"), key=lambda path: (path.stem != DEFAULT_VENUE, path))
    return read_venues([*shipped, *sorted((settings.SHARED_DIR / "venues").glob("[!.]*.toml"))])


def all_venues() -> list[Venue]:
    return list(_venues().values())


def get_venue(code: str) -> Venue:
    if venue := _venues().get(code):
        return venue
    raise BadInput(
        _("There is no venue “%(code)s”. Choose from: %(all)s.") % {"code": code, "all": ", ".join(_venues())}
    )


def all_segments() -> dict[str, StrOrPromise]:
    return {code: gettext_lazy(segment.name) for venue in all_venues() for code, segment in venue.segments.items()}


def ccp_segments() -> list[str]:
    return [code for venue in all_venues() for code, segment in venue.segments.items() if segment.settled_by_ccp]


def all_places() -> list[str]:
    """The balancing areas whose technical managers the market deals with."""
    return places_of(all_segments())


def places_of(segments: Container[str]) -> list[str]:
    """Not those of a bilateral segment, whose parties arrange delivery themselves."""
    return sorted(
        {
            venue.place_of(product)
            for venue in all_venues()
            for product in venue.products
            if (segment := venue.families[product.family].segment) in segments and not venue.segments[segment].bilateral
        }
    )


def get_segment(code: str) -> Segment:
    return venue_of_segment(code).segments[code]


def segments_with(switch: str) -> list[str]:
    """The codes of those whose file turns this switch on, whether or not they run."""
    return [code for venue in all_venues() for code, segment in venue.segments.items() if getattr(segment, switch)]


def venue_of_segment(segment: str) -> Venue:
    for venue in all_venues():
        if segment in venue.segments:
            return venue
    known = ", ".join(all_segments())
    raise BadInput(_("There is no segment “%(code)s”. Choose from: %(all)s.") % {"code": segment, "all": known})


def families_of(segment: str) -> list[str]:
    return [name for name, family in venue_of_segment(segment).families.items() if family.segment == segment]
