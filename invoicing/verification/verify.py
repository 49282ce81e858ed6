"""The three checks of rule 6.2.5, as one verdict."""

import hashlib
from dataclasses import dataclass, field
from datetime import datetime

from cryptography import x509
from django.utils.translation import gettext as _

from common import audit
from common.locking import back_office_transaction
from common.models import User
from invoicing.models import Invoice, InvoiceFiles
from invoicing.signing import register
from invoicing.verification import integrity, revocation, trust
from invoicing.verification.summary import InvoiceSummary, summarise


@dataclass
class Verdict:
    """Of a file that is not intact it tells nothing but why."""

    intact: bool
    trusted: bool = False
    revoked: bool | None = None
    signer: str | None = None
    signed_at: datetime | None = None
    # A public authority certifies many, so a trusted signer need not be the operator.
    from_operator: bool = False
    invoices: list[InvoiceSummary] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def holds(self) -> bool:
        return self.intact and self.trusted and not self.revoked


def verify(content: bytes, roots: list[x509.Certificate] | None = None) -> Verdict:
    """`roots` take the place of those that the instance trusts."""
    try:
        signed = integrity.check(content)
    except integrity.NotIntact as cause:
        return Verdict(intact=False, notes=[str(cause)])
    own_chains = register.own_chains()
    verdict = Verdict(
        intact=True,
        signer=signed.certificate.subject.rfc4514_string(),
        signed_at=signed.signed_at,
        from_operator=any(chain[0] == signed.certificate for chain in own_chains),
        invoices=summarise(signed.document),
    )
    others = signed.other_certificates + [issuer for chain in own_chains for issuer in chain[1:]]
    if roots is None:
        roots = register.trusted_roots(own_chains)
    try:
        path = trust.path_to_root(signed.certificate, others, roots, signed.signed_at)
    except trust.Untrusted as cause:
        verdict.notes.append(str(cause))
    else:
        status = revocation.status_of(path)
        verdict.trusted, verdict.revoked = True, status.revoked
        verdict.notes.append(status.explanation)
    if signed.uses_sha1:
        verdict.notes.append(_("The signature uses SHA-1, which is no longer safe against forgery."))
    if signed.has_unsigned_objects:
        verdict.notes.append(_("The signature carries extra content, which is no part of the invoice."))
    return verdict


def verify_upload(user: User, content: bytes) -> Verdict:
    return _verify_and_record(user, content, None)


def verify_stored(user: User, invoice: Invoice) -> Verdict:
    content = InvoiceFiles.objects.values_list("xsig", flat=True).get(invoice=invoice)
    return _verify_and_record(user, bytes(content), invoice)


def _verify_and_record(user: User, content: bytes, invoice: Invoice | None) -> Verdict:
    # Before the lock, which must not wait for an authority.
    verdict = verify(content)
    found = {name: getattr(verdict, name) for name in ("intact", "trusted", "revoked", "from_operator")}
    with back_office_transaction():
        audit.record(user, "invoice.verified", invoice, sha256=hashlib.sha256(content).hexdigest(), **found)
    return verdict
