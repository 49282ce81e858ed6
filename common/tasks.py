from datetime import timedelta

from django.utils import timezone

from common.jobs import job
from common.models import PendingUpload


@job(every_seconds=3600)
def discard_unconfirmed_uploads() -> None:
    PendingUpload.objects.filter(uploaded_at__lt=timezone.now() - timedelta(days=1)).delete()
