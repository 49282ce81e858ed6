"""An enveloped XAdES-EPES signature under the Facturae signature policy, version 3.1."""

from base64 import b64encode
from datetime import datetime
from typing import Any, cast

from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
from lxml import etree
from signxml.algorithms import CanonicalizationMethod, DigestAlgorithm
from signxml.util import ds_tag, xades_tag
from signxml.xades import XAdESDataObjectFormat, XAdESSignaturePolicy, XAdESSigner

from invoicing.signing.keys import SigningKey

POLICY = XAdESSignaturePolicy(
    Identifier="http://www.facturae.es/politica_de_firma_formato_facturae/politica_de_firma_formato_facturae_v3_1.pdf",
    Description="Política de Firma FacturaE v3.1",
    DigestMethod=DigestAlgorithm.SHA1,
    # The digest of the policy's PDF. The example inside that PDF prints another, which is wrong.
    DigestValue="Ohixl6upD6av8N7pEvDABhEL6hM=",
)


def sign(document: etree._Element, key: SigningKey, at: datetime) -> bytes:
    """The signed file. Store and serve it untouched: even indenting it breaks the signature."""
    signed = _FacturaeSigner(key.certificate, at).sign(
        document,
        key=cast(RSAPrivateKey, key.private_key),
        cert=[key.certificate, *key.issuers],
        always_add_key_value=False,
    )
    return etree.tostring(signed, xml_declaration=True, encoding="UTF-8")


def rfc2253(name: x509.Name) -> str:
    """Attributes that RFC 2253 has no keyword for, of which Spanish certificates carry several, go as `OID=#hex`."""
    encoded_values = {
        (part["type"].dotted, index): part["value"].dump()
        for index, parts in enumerate(asn1.Name.load(name.public_bytes()).chosen)
        for part in parts
    }

    def written(attribute: x509.NameAttribute, index: int) -> str:
        oid = attribute.oid.dotted_string
        if attribute.rfc4514_attribute_name == oid:
            return f"{oid}=#{encoded_values[oid, index].hex()}"
        return attribute.rfc4514_string()

    rdns = ["+".join(written(attribute, index) for attribute in rdn) for index, rdn in enumerate(name.rdns)]
    return ",".join(reversed(rdns))


class _FacturaeSigner(XAdESSigner):
    def __init__(self, certificate: x509.Certificate, at: datetime) -> None:
        super().__init__(
            signature_policy=POLICY,
            claimed_roles=["emisor"],
            data_object_format=XAdESDataObjectFormat(Description="Factura electrónica", MimeType="text/xml"),
            c14n_algorithm=CanonicalizationMethod.CANONICAL_XML_1_0,
        )
        self._certificate = certificate
        self._at = at

    def add_signing_time(self, signed_signature_properties: Any, sig_root: Any, signing_settings: Any) -> None:
        etree.SubElement(signed_signature_properties, xades_tag("SigningTime")).text = self._at.isoformat(
            timespec="seconds"
        )

    def add_signing_certificate(self, signed_signature_properties: Any, sig_root: Any, signing_settings: Any) -> None:
        """The policy asks for the classic `SigningCertificate`, where signxml writes `SigningCertificateV2`."""
        cert = etree.SubElement(
            etree.SubElement(signed_signature_properties, xades_tag("SigningCertificate")), xades_tag("Cert")
        )
        digest = etree.SubElement(cert, xades_tag("CertDigest"))
        etree.SubElement(digest, ds_tag("DigestMethod")).set("Algorithm", DigestAlgorithm.SHA256.value)
        etree.SubElement(digest, ds_tag("DigestValue")).text = b64encode(
            self._certificate.fingerprint(hashes.SHA256())
        ).decode()
        issuer_serial = etree.SubElement(cert, xades_tag("IssuerSerial"))
        etree.SubElement(issuer_serial, ds_tag("X509IssuerName")).text = rfc2253(self._certificate.issuer)
        etree.SubElement(issuer_serial, ds_tag("X509SerialNumber")).text = str(self._certificate.serial_number)
