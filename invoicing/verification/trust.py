"""Whether a certificate leads to a trusted root. Nothing here uses the network."""

import asyncio
from collections.abc import Sequence
from datetime import datetime

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives.serialization import Encoding
from django.utils.translation import gettext as _
from pyhanko_certvalidator import CertificateValidator, ValidationContext, errors
from pyhanko_certvalidator.path import ValidationPath

from invoicing.signing.keys import may_sign_documents

MALFORMED = (ValueError, TypeError, KeyError, NotImplementedError, InvalidSignature, UnsupportedAlgorithm)


class Untrusted(Exception):
    pass


def path_to_root(
    certificate: x509.Certificate,
    others: Sequence[x509.Certificate],
    roots: Sequence[x509.Certificate],
    moment: datetime,
) -> ValidationPath:
    """As of `moment`, so that an invoice outlives its certificate."""
    if not certificate.not_valid_before_utc <= moment <= certificate.not_valid_after_utc:
        raise Untrusted(_("The certificate was not valid at the time of signing."))
    try:
        context = ValidationContext(trust_roots=[_asn1(root) for root in roots], moment=moment, allow_fetching=False)
        validator = CertificateValidator(_asn1(certificate), [_asn1(each) for each in others], context)
        path = asyncio.run(validator.async_validate_path())
        may_sign = may_sign_documents(certificate)
    except (errors.PathError, errors.InvalidCertificateError) as error:
        raise Untrusted(_("The certificate does not come from a trusted authority.")) from error
    except (errors.ValidationError, *MALFORMED) as error:
        raise Untrusted(_("The certificate's chain is not valid: %s") % error) from error
    if not may_sign:
        raise Untrusted(_("The certificate's key usage does not allow signatures."))
    return path


def _asn1(certificate: x509.Certificate) -> asn1.Certificate:
    return asn1.Certificate.load(certificate.public_bytes(Encoding.DER))
