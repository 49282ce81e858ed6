from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class TradingConfig(AppConfig):
    name = "trading"
    verbose_name = _("Trading")

    def ready(self) -> None:
        import_module("trading.withdrawals")
        import_module("trading.feed.collector")
