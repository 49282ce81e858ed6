from django.db import models


class YearlyFiles(models.Model):
    """Derived: a worker makes a deleted row again."""

    year = models.PositiveSmallIntegerField(primary_key=True)
    # Of the tables when they were last read, and of what was found in them.
    stamp = models.CharField(max_length=64)
    digest = models.CharField(max_length=64)
    prepared_at = models.DateTimeField()
    last_day = models.DateField()
    has_own_sessions = models.BooleanField()
    publishers = models.JSONField()
    xlsx = models.BinaryField()
    csv = models.BinaryField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.year)
