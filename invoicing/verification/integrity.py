"""Whether a file is as it was signed, and what its signature covers."""

from base64 import b64decode
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from django.utils.translation import gettext as _
from lxml import etree
from signxml import SignatureConfiguration, XMLVerifier
from signxml.algorithms import (
    CanonicalizationMethod,
    DigestAlgorithm,
    SignatureConstructionMethod,
    SignatureMethod,
    digest_algorithm_implementations,
)
from signxml.exceptions import InvalidDigest, SignXMLException

from common.clock import MARKET_ZONE
from common.errors import BadInput

MAX_MEGABYTES = 10
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
MAX_REFERENCES = MAX_CERTIFICATES = 8

NAMESPACES = {"ds": "http://www.w3.org/2000/09/xmldsig#", "xades": "http://uri.etsi.org/01903/v1.3.2#"}
FACTURAE_ROOTS = {
    "{http://www.facturae.es/Facturae/2009/v3.2/Facturae}Facturae",
    "{http://www.facturae.es/Facturae/2014/v3.2.1/Facturae}Facturae",
    "{http://www.facturae.gob.es/formato/Versiones/Facturaev3_2_2.xml}Facturae",
}
PROPERTIES = "ds:Object/xades:QualifyingProperties/xades:SignedProperties"
# Any other transform could leave part of the invoice unsigned.
TRANSFORMS = {SignatureConstructionMethod.enveloped.value, *(method.value for method in CanonicalizationMethod)}
# SHA-1 is allowed here because older invoices use it. The verdict says so.
EXPECTED = SignatureConfiguration(
    location="./",
    expect_references=True,
    signature_methods=frozenset(method for method in SignatureMethod if not method.name.startswith("HMAC")),
    digest_algorithms=frozenset(DigestAlgorithm),
    default_reference_c14n_method=CanonicalizationMethod.CANONICAL_XML_1_0,
)
MALFORMED = (SignXMLException, etree.LxmlError, UnsupportedAlgorithm, x509.InvalidVersion, ValueError, TypeError)


class NotIntact(Exception):
    pass


@dataclass(frozen=True)
class Signed:
    # Parsed again from the bytes that were digested, so it holds nothing that is unsigned.
    document: etree._Element
    signed_at: datetime
    certificate: x509.Certificate
    other_certificates: list[x509.Certificate]
    uses_sha1: bool
    has_unsigned_objects: bool


def check(content: bytes) -> Signed:
    """Raises `BadInput` for what is not XML, and `NotIntact` for XML that its signature does not vouch for."""
    root = _parse(content)
    signature = _only_signature(root)
    try:
        return _verify(root, signature)
    except InvalidDigest as error:
        raise NotIntact(_("The file was changed after it was signed. Even indenting it does that.")) from error
    except InvalidSignature as error:
        raise NotIntact(_("The signature does not match its certificate and what it claims to sign.")) from error
    except (*MALFORMED, KeyError, NotImplementedError) as error:
        raise NotIntact(_("The signature is malformed, or of a kind that cannot be checked.")) from error


def _parse(content: bytes) -> etree._Element:
    if len(content) > MAX_BYTES:
        raise BadInput(_("The file is larger than %d MB.") % MAX_MEGABYTES)
    if content.startswith(b"%PDF"):
        raise BadInput(_("This is a PDF, which bears no signature. Choose the Facturae file (.xsig)."))
    try:
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise BadInput(_("The file is not well-formed XML: %s.") % error.msg) from error
    if root.getroottree().docinfo.doctype:  # type: ignore[union-attr]
        raise BadInput(_("The file has a DTD, which no invoice has. It was not read."))
    return root


def _only_signature(root: etree._Element) -> etree._Element:
    """Refuses each shape in which a reader could take one part for the invoice while another is what is signed."""
    signatures = _find(root, "//ds:Signature")
    if not signatures:
        raise NotIntact(_("The file is not signed."))
    if len(signatures) > 1:
        raise NotIntact(_("The file has several signatures, where an invoice has one."))
    if root.tag not in FACTURAE_ROOTS or signatures[0].getparent() is not root:
        raise NotIntact(_("The file is not a Facturae invoice with its signature directly inside it."))
    ids = _find(root, "//@*[local-name()='Id' or local-name()='ID' or local-name()='id']")
    if len(ids) != len(set(ids)):
        raise NotIntact(_("Two parts of the file have the same id, so it is not clear which is signed."))
    # signxml would overlook these, and a style sheet decides what a browser shows.
    if _find(root, "/processing-instruction()"):
        raise NotIntact(_("The file has an instruction outside the invoice, such as a style sheet."))
    return signatures[0]


def _verify(root: etree._Element, signature: etree._Element) -> Signed:
    targets = [reference.get("URI") for reference in _find(signature, "ds:SignedInfo/ds:Reference")]
    if "" not in targets or not set(_find(signature, "ds:SignedInfo//ds:Transform/@Algorithm")) <= TRANSFORMS:
        raise NotIntact(_("The signature does not cover the whole invoice."))
    if len(targets) > MAX_REFERENCES or not all(each == "" or (each or "").startswith("#") for each in targets):
        raise NotIntact(_("The signature refers to something outside the file, or to too many parts of it."))
    properties = _find(signature, PROPERTIES)
    if len(properties) != 1 or (properties_target := f"#{properties[0].get('Id')}") not in targets:
        raise NotIntact(_("The signature is not XAdES: it does not cover its time and its certificate."))

    encoded = _find(signature, "ds:KeyInfo/ds:X509Data/ds:X509Certificate")[:MAX_CERTIFICATES]
    certificates = [x509.load_der_x509_certificate(b64decode(each.text or "")) for each in encoded]
    certificate = _named_certificate(properties[0], certificates)
    # The certificate's dates are a matter of trust, which is judged apart: here they must not get in the way.
    expected = replace(EXPECTED, verification_time=certificate.not_valid_before_utc)
    results: Any = XMLVerifier().verify(root, x509_cert=certificate, expect_config=expected)
    covered = {target: result.signed_xml for target, result in zip(targets, results, strict=True)}
    return Signed(
        document=covered[""],
        signed_at=_signing_time(covered[properties_target]),
        certificate=certificate,
        other_certificates=[each for each in certificates if each != certificate],
        uses_sha1=any("sha1" in algorithm for algorithm in _find(signature, "ds:SignedInfo//@Algorithm")),
        has_unsigned_objects=bool(_find(signature, "ds:Object/*[not(self::xades:QualifyingProperties)]")),
    )


def _named_certificate(properties: etree._Element, certificates: list[x509.Certificate]) -> x509.Certificate:
    """The signer is the certificate that the signed properties name, wherever it stands in the chain."""
    named = []
    for digest in _find(properties, "xades:SignedSignatureProperties/*/xades:Cert/xades:CertDigest"):
        algorithm = DigestAlgorithm(_find(digest, "string(ds:DigestMethod/@Algorithm)"))
        method, value = digest_algorithm_implementations[algorithm](), _find(digest, "string(ds:DigestValue)")
        named += [each for each in certificates if each.fingerprint(method) == b64decode(value)]
    # Some signers name the issuers too.
    for certificate in named:
        if not any(other.issuer == certificate.subject for other in named if other != certificate):
            return certificate
    raise NotIntact(_("The file does not hold the certificate that its signature names."))


def _signing_time(properties: etree._Element) -> datetime:
    text = _find(properties, "normalize-space(xades:SignedSignatureProperties/xades:SigningTime)")
    moment = datetime.fromisoformat(text)
    if not 1990 <= moment.year <= 2200:
        raise ValueError(text)
    return moment if moment.tzinfo else moment.replace(tzinfo=MARKET_ZONE)


def _find(element: etree._Element, path: str) -> Any:
    return element.xpath(path, namespaces=NAMESPACES)
