from django.apps import AppConfig
from django.core.signals import request_started
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.translation import gettext_lazy as _

from common import features


class CommonConfig(AppConfig):
    name = "common"
    verbose_name = _("Operator")

    def import_models(self) -> None:
        super().import_models()
        features.load("models")

    def ready(self) -> None:
        from common import connections, provisioning

        features.load("receivers")
        request_started.connect(connections.drop_if_ended)
        pre_migrate.connect(provisioning.before_migrations, sender=self)
        post_migrate.connect(provisioning.after_migrations, sender=self)
