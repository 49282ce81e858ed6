"""Where a segment's CCP is called. It comes from the environment, so a copy of the database calls nobody."""

import re
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

from common import instance
from common.errors import Refused

SHORTEST_SECRET = 32


@dataclass(frozen=True)
class Endpoint:
    url: str
    secret: str = field(repr=False)


def of(segment: str) -> Endpoint:
    if instance.is_test():
        raise Refused("test_instance", _("A test instance sends only to the folder."))
    suffix = re.sub(r"\W", "_", segment).upper()
    url, secret = settings.CCP_URLS.get(suffix, ""), settings.CCP_SECRETS.get(suffix, "")
    if not _is_plain_https(url):
        detail = _("MIBGAS_CCP_URL_%s must be an https:// address, with no password or query in it.")
        raise Refused("ccp_not_configured", detail % suffix)
    if len(secret) < SHORTEST_SECRET:
        detail = _("MIBGAS_CCP_SECRET_%(suffix)s must have at least %(length)d characters.")
        raise Refused("ccp_not_configured", detail % {"suffix": suffix, "length": SHORTEST_SECRET})
    return Endpoint(url, secret)


def _is_plain_https(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme == "https" and bool(parts.hostname) and "@" not in parts.netloc and not parts.query
    except ValueError:
        return False
