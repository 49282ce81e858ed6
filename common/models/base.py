from django.db import models


class AppendOnlyModel(models.Model):
    """A record that the database refuses to update or delete (see `common.triggers`)."""

    class Meta:
        abstract = True
