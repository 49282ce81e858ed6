"""What a database needs besides its tables."""

from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.db import connection, transaction
from django.dispatch import Signal

from common import roles, triggers
from common.models import Instance, Operator

# Sent once, when a database is created as a test instance, for apps to make up what a live operator would supply.
test_instance_created = Signal()


def before_migrations(**kwargs: Any) -> None:
    if settings.NEW_INSTANCE_MODE not in Instance.Mode.values:
        raise CommandError(f"MIBGAS_MODE is {settings.NEW_INSTANCE_MODE!r}; it must be live or test.", returncode=2)
    if kwargs.get("plan"):
        triggers.drop()


def after_migrations(**kwargs: Any) -> None:
    if Instance._meta.db_table not in connection.introspection.table_names():
        return
    with transaction.atomic():
        triggers.install()
        roles.sync_groups()
        instance, created = Instance.objects.get_or_create(pk=1, defaults={"mode": settings.NEW_INSTANCE_MODE})
        if created and instance.mode == Instance.Mode.TEST:
            _create_example_operator()
            test_instance_created.send(sender=Instance)


def _create_example_operator() -> None:
    Operator.objects.create(
        pk=1,
        name="Example Gas Exchange, S.A.",
        vat_id="ESA00000000",
        eic="21XEXAMPLE-GX--0",
        address="Calle del Ejemplo, 1",
        postcode="28001",
        town="Madrid",
        province="Madrid",
        email="office@exchange.example",
    )
