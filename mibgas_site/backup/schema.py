"""The tables that a database has, which are those of the migrations applied to it and not always today's."""

from collections.abc import Iterable

from django.apps import apps
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from common.errors import Refused

Migration = tuple[str, str]


def require_known(migrations: Iterable[Migration]) -> None:
    on_disk = MigrationLoader(None).disk_migrations
    known = {*on_disk, *(tuple(replaced) for each in on_disk.values() for replaced in each.replaces)}
    if unknown := sorted(set(migrations) - known):
        detail = f"The data is from a later release: this one lacks its migration {'.'.join(unknown[0])!r}."
        raise Refused("later_release", f"{detail} Use that release, or a later one.")


def models_by_table(connection: BaseDatabaseWrapper) -> dict[str, type[Model]]:
    loader = MigrationLoader(connection)
    applied = [key for key in loader.graph.nodes if key in loader.applied_migrations]
    # Today's models are at hand; those of an earlier release take seconds to work out.
    registry = apps if len(applied) == len(loader.graph.nodes) else loader.project_state(applied).apps
    models = registry.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}
