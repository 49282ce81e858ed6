from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class InvoicingConfig(AppConfig):
    name = "invoicing"
    verbose_name = _("Finance")

    def ready(self) -> None:
        from common.provisioning import test_instance_created
        from invoicing.provisioning import make_up_account_and_key

        test_instance_created.connect(make_up_account_and_key)
