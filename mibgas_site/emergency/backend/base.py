from typing import Any

from django.db.backends.postgresql import base

from mibgas_site.emergency.primary import find_primary
from mibgas_site.emergency.servers import servers_in


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        return super().get_new_connection(find_primary(servers_in(conn_params)).parameters)
