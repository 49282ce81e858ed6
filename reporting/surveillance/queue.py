from django.db.models import QuerySet

from reporting.surveillance.models import SurveillanceAlert


def waiting() -> QuerySet[SurveillanceAlert]:
    """Those that are neither in a case nor dismissed: `reporting.cases` records the outcome."""
    return SurveillanceAlert.objects.filter(outcome=None)
