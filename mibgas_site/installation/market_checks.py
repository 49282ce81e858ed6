"""`doctor`'s checks of what the database holds."""

from collections.abc import Iterator
from datetime import timedelta

from django.conf import settings
from redis import RedisError

from agents.sign_in import authenticator
from common import clock, four_eyes, instance, outbox
from common.errors import Refused
from common.models import AuditEntry, Operator, User
from invoicing.models import Fee
from invoicing.parties import Party
from invoicing.signing import keys
from invoicing.signing.models import SigningCertificate
from invoicing.signing.register import fingerprint
from invoicing.signing.watch import WARNING_PERIOD
from mibgas_site.health import seconds_since_workers_ran
from mibgas_site.installation.answers import account_in_force
from mibgas_site.installation.findings import Finding, problem, warning
from products.switching.running import running_segments

SILENT_SECONDS = 60
OLDEST_BACKUP = timedelta(days=2)
STAFF_PAGE = "Set-up › Operator and staff › Staff"


def operator() -> Iterator[Finding]:
    if instance.is_test():
        remedy = "To go live, run `mibgas setup` on a new data folder and database, without MIBGAS_MODE."
        yield warning("This is a test instance: its invoices are not real, and it sends no mail.", remedy)
    if company := Operator.objects.first():
        yield from (problem(text, "mibgas setup") for text in Party.of(company).problems())
    else:
        yield problem("The operator's name, VAT number and address have not been entered.", "mibgas setup")
    if not account_in_force():
        yield problem("There is no bank account for invoices to name.", "mibgas setup --iban IBAN")


def staff() -> Iterator[Finding]:
    people = User.objects.filter(is_staff=True, is_active=True).order_by("username")
    if not people.filter(is_superuser=True).exists():
        yield problem("There is no administrator.", "mibgas setup")
    if not four_eyes.is_on():
        yield warning("One person alone can admit an agent or change an IBAN.", "Switch four eyes on, under Approvals.")
    elif len(people) == 1:
        yield warning("An admission needs two members of staff, and there is one.", f"Add another: {STAFF_PAGE}.")
    if exposed := [each for each in people if authenticator.is_required_of(each) and not authenticator.device_of(each)]:
        text = f"A password alone still opens the account of: {', '.join(each.username for each in exposed)}."
        yield warning(text, "Each signs in at /admin/, and is asked to set up an authenticator.")


def signing() -> Iterator[Finding]:
    renew = "mibgas setup --signing-key FILE, or see docs/signing.md for a device."
    try:
        certificate = keys.require_key(clock.now(), is_test=instance.is_test()).certificate
    except Refused as refusal:
        yield problem(refusal.detail, renew)
        return
    if SigningCertificate.objects.filter(fingerprint=fingerprint(certificate)).exclude(revoked_at=None).exists():
        yield problem("The signing certificate has been revoked.", renew)
    if certificate.not_valid_after_utc - clock.now() <= WARNING_PERIOD:
        yield warning(f"The signing certificate expires on {clock.day_of(certificate.not_valid_after_utc)}.", renew)
    if settings.SIGNING_KEY_FILE:
        text = "The signing key is a file, and rule 6.2.5 asks for a secure device."
        yield warning(text, "Replace MIBGAS_SIGNING_KEY with MIBGAS_PKCS11_MODULE: see docs/signing.md.")


def fees() -> Iterator[Finding]:
    charged = set(Fee.objects.filter(valid_from__lte=clock.today()).values_list("segment", flat=True))
    if free := [code for code in running_segments() if code not in charged]:
        yield warning(f"No fee is in force in: {', '.join(free)}.", "Set them under Finance › Fees.")


def workers() -> Iterator[Finding]:
    try:
        ages = seconds_since_workers_ran()
    except RedisError:
        yield warning("Nothing is known of the workers while Redis is away.", "Mend that first.")
        return
    if silent := [queue for queue, age in ages.items() if age is None or age > SILENT_SECONDS]:
        remedy = "Start `mibgas serve`, or read its log. A long job, such as the monthly run, also silences its worker."
        yield warning(f"No worker has reported in the last minute for: {', '.join(silent)}.", remedy)


def deliveries() -> Iterator[Finding]:
    if failing := outbox.count_failing():
        remedy = "Each shows its cause under System › Alerts and logs › Outbox."
        yield warning(f"Messages that could not be delivered: {failing}.", remedy)


def backups() -> Iterator[Finding]:
    if not AuditEntry.objects.filter(action="backup.made", at__gte=clock.now() - OLDEST_BACKUP).exists():
        remedy = "Run `mibgas backup FILE` every day, and keep the file on another host."
        yield warning(f"No backup has been made in the last {OLDEST_BACKUP.days} days.", remedy)
