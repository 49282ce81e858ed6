from datetime import timedelta

from django.utils import timezone

from common import long_work, mail, outbox  # noqa: F401  (importing `mail` registers its transport)
from common.admin import exports  # noqa: F401  (registers its long work)
from common.imports import confirmed  # noqa: F401  (registers its long work)
from common.jobs import job
from common.models import PendingUpload


@job(every_seconds=5)
def deliver_outbox() -> None:
    outbox.deliver_due()


@job(every_seconds=3600)
def discard_unconfirmed_uploads() -> None:
    PendingUpload.objects.filter(uploaded_at__lt=timezone.now() - timedelta(days=1)).delete()


@job(every_seconds=3, queue="batch")
def do_long_work() -> None:
    long_work.do_due()


@job(every_seconds=3600)
def discard_old_long_work() -> None:
    long_work.discard_old()
