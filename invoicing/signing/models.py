from cryptography import x509
from django.db import models
from django.utils.translation import gettext_lazy as _


class SigningCertificate(models.Model):
    """A certificate with which the operator signs or has signed. Kept so that old invoices are known as its own."""

    fingerprint = models.CharField(_("SHA-256 fingerprint"), max_length=64, unique=True)
    subject = models.TextField(_("holder"))
    chain_pem = models.TextField(_("certificate and issuers"))
    expires_at = models.DateTimeField(_("expires at"))
    first_seen_at = models.DateTimeField(_("in use since"))
    revoked_at = models.DateTimeField(_("revoked at"), null=True, blank=True)

    class Meta:
        verbose_name = _("signing certificate")
        ordering = ["-first_seen_at", "-pk"]
        default_permissions = ["view"]

    def __str__(self) -> str:
        return self.subject

    @property
    def chain(self) -> list[x509.Certificate]:
        return x509.load_pem_x509_certificates(self.chain_pem.encode())
