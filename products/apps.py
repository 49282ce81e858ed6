from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from products.venues import all_venues


class ProductsConfig(AppConfig):
    name = "products"
    verbose_name = _("Products")

    def ready(self) -> None:
        # A wrong venue file stops the start, rather than the first order.
        all_venues()
