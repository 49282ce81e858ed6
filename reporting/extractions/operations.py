"""What staff do with an extraction. Each step is in the audit trail."""

from datetime import date

from django.core.files.base import File
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from common import alerts, audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from reporting.extractions.making import failure_key
from reporting.extractions.models import Extraction

State = Extraction.State
EARLIEST_DAY = date(2000, 1, 1)


@back_office_transaction()
def ask(user: User | None, supervisor: str, reference: str, first_day: date, last_day: date) -> Extraction:
    if not (supervisor.strip() and reference.strip()):
        raise BadInput(_("Name the supervisor and the reference of its request."))
    if last_day < first_day:
        raise BadInput(_("The period ends before it begins."))
    if first_day < EARLIEST_DAY:
        raise BadInput(_("The period cannot begin before %(year)d.") % {"year": EARLIEST_DAY.year})
    if last_day > clock.today():
        raise BadInput(_("The period cannot end after today."))
    period = {"first_day": first_day, "last_day": last_day}
    extraction = Extraction.objects.create(
        supervisor=supervisor.strip(), reference=reference.strip(), asked_at=clock.now(), asked_by=user, **period
    )
    audit.record(user, "extraction.asked", extraction, **period)
    return extraction


@back_office_transaction()
def try_again(user: User | None, extraction: Extraction) -> None:
    failed = Extraction.objects.filter(pk=extraction.pk, state=State.FAILED)
    if not failed.update(state=State.WAITING, error="", percent=0):
        raise Refused("not_failed", _("Only an extraction that failed can be tried again."))
    alerts.settle(failure_key(extraction.pk, extraction.attempt))
    audit.record(user, "extraction.retried", extraction)


def download(user: User, extraction: Extraction) -> File:
    if extraction.state != State.READY:
        raise Refused("not_ready", _("This extraction is not ready."))
    try:
        file = default_storage.open(extraction.stored_as)
    except FileNotFoundError:
        raise Refused("file_missing", _("The file is no longer in the storage. Make a new extraction.")) from None
    with back_office_transaction():
        extraction.downloads.create(at=clock.now(), user=user)
        audit.record(user, "extraction.downloaded", extraction, sha256=extraction.sha256)
    return file
