"""Asking authorities whether they have revoked a certificate.

Only a validated path is taken, so each address followed was put there by a trusted authority, not by a file's sender.
Answers are dated by the real clock, so they are judged by it and not by the market's.
"""

import asyncio
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import aiohttp
from asn1crypto import pem
from asn1crypto import x509 as asn1
from django.utils.translation import gettext as _
from pyhanko_certvalidator import ValidationContext, errors
from pyhanko_certvalidator.fetchers.common_utils import format_ocsp_request
from pyhanko_certvalidator.path import ValidationPath
from pyhanko_certvalidator.revinfo.validate_crl import verify_crl
from pyhanko_certvalidator.revinfo.validate_ocsp import verify_ocsp_response

from common import clock
from invoicing.verification.trust import MALFORMED

SECONDS_PER_ADDRESS = 4.0
MAX_ADDRESSES = 2
MAX_ANSWER_BYTES = 20 * 1024 * 1024
CLOCK_TOLERANCE = timedelta(minutes=5)
NO_ANSWER = (
    aiohttp.ClientError,
    OSError,
    errors.CRLValidationError,
    errors.OCSPValidationError,
    errors.PathError,
    errors.ValidationError,
    *MALFORMED,
)


@dataclass(frozen=True)
class Status:
    # None is unknown.
    revoked: bool | None
    explanation: str
    revoked_at: datetime | None = None


def status_of(path: ValidationPath) -> Status:
    """Of the path's last certificate, which falls with any authority between it and the root."""
    certificates = list(path.iter_certs(include_root=False))
    to_ask = [each for each in certificates if _responders(each) or _lists(each)]
    try:
        answers = asyncio.run(_ask_all(to_ask, path))
    except errors.RevokedError as revoked:
        text = _("The certificate, or its authority's, was revoked on %(day)s (%(reason)s).")
        facts = {"day": clock.day_of(revoked.revocation_dt), "reason": revoked.reason.human_friendly}
        return Status(True, text % facts, revoked.revocation_dt)
    if not to_ask or to_ask[-1] is not certificates[-1]:
        return Status(None, _("The certificate names no address at which to ask whether it is revoked."))
    if all(answers):
        return Status(False, _("The authority confirms that the certificate is not revoked."))
    if _has_expired(certificates[-1]):
        return Status(None, _("The certificate has since expired, and its authority no longer answers for it."))
    return Status(None, _("The authority gave no valid answer as to revocation. Try again later."))


async def _ask_all(certificates: list[asn1.Certificate], path: ValidationPath) -> list[bool]:
    timeout = aiohttp.ClientTimeout(total=SECONDS_PER_ADDRESS)
    async with aiohttp.ClientSession(timeout=timeout, auto_decompress=False) as http:
        return await asyncio.gather(*(_is_confirmed(http, each, path) for each in certificates))


async def _is_confirmed(http: aiohttp.ClientSession, certificate: asn1.Certificate, whole: ValidationPath) -> bool:
    """True if the authority vouches for it, False if nobody does. Raises `RevokedError`."""
    path = whole.truncate_to_and_append(whole.find_issuing_authority(certificate).certificate, certificate)
    for ask, addresses in ((_ask_responder, _responders(certificate)), (_read_list, _lists(certificate))):
        for address in addresses:
            try:
                if await ask(http, address, certificate, path):
                    return True
            except errors.RevokedError:
                raise
            except NO_ANSWER:
                continue
    return False


async def _ask_responder(
    http: aiohttp.ClientSession, address: str, certificate: asn1.Certificate, path: ValidationPath
) -> bool:
    issuer = path.find_issuing_authority(certificate)
    question = format_ocsp_request(certificate, issuer, certid_hash_algo="sha1", request_nonces=False)
    answer = await _fetch(http, address, question.dump())
    await verify_ocsp_response(certificate, path, _context(path, ocsps=[answer]))
    return True


async def _read_list(
    http: aiohttp.ClientSession, address: str, certificate: asn1.Certificate, path: ValidationPath
) -> bool:
    answer = await _fetch(http, address)
    await verify_crl(certificate, path, _context(path, crls=[pem.unarmor(answer)[2] if pem.detect(answer) else answer]))
    # A list may drop a certificate once it has expired (RFC 5280, 3.3), so its silence then proves nothing.
    return not _has_expired(certificate)


def _context(
    path: ValidationPath, *, ocsps: list[bytes] | None = None, crls: list[bytes] | None = None
) -> ValidationContext:
    root, *others = path.iter_certs(include_root=True)
    return ValidationContext(
        trust_roots=[root], other_certs=others, ocsps=ocsps, crls=crls, time_tolerance=CLOCK_TOLERANCE
    )


async def _fetch(http: aiohttp.ClientSession, address: str, question: bytes | None = None) -> bytes:
    method, headers = ("POST", {"Content-Type": "application/ocsp-request"}) if question else ("GET", {})
    headers["Accept-Encoding"] = "identity"
    # No authority has signed the address to which a redirect leads.
    async with http.request(method, address, data=question, headers=headers, allow_redirects=False) as response:
        if response.status != 200:
            raise ValueError(f"{address} answered {response.status}.")
        answer = bytearray()
        async for chunk in response.content.iter_any():
            answer += chunk
            if len(answer) > MAX_ANSWER_BYTES:
                raise ValueError(f"The answer of {address} is too long.")
        return bytes(answer)


def _responders(certificate: asn1.Certificate) -> list[str]:
    return _on_the_web(certificate.ocsp_urls)


def _lists(certificate: asn1.Certificate) -> list[str]:
    points = [point["distribution_point"] for point in certificate.crl_distribution_points]
    names = [name for point in points for name in point.chosen]
    return _on_the_web([name.native for name in names if name.name == "uniform_resource_identifier"])


def _on_the_web(addresses: list[str]) -> list[str]:
    return [each for each in addresses if each.lower().startswith(("http://", "https://"))][:MAX_ADDRESSES]


def _has_expired(certificate: asn1.Certificate) -> bool:
    return certificate.not_valid_after < datetime.now(UTC)
