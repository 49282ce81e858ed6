"""A DATABASE_URL that names a primary and its standby."""

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command

from mibgas_site.emergency.servers import servers_in
from mibgas_site.services import postgresql_settings


@pytest.mark.parametrize(
    ("hosts", "expected"),
    [
        ("main,emergency", ["main:5432", "emergency:5432"]),
        ("main:5433,emergency:5434", ["main:5433", "emergency:5434"]),
    ],
)
def test_each_host_keeps_its_port(hosts, expected):
    database = postgresql_settings(f"postgres://mibgas:secret@{hosts}/market")
    assert list(map(str, servers_in({"host": database["HOST"], "port": database["PORT"]}))) == expected


def test_a_port_for_only_one_host_is_refused():
    with pytest.raises(ImproperlyConfigured, match="a port for each"):
        postgresql_settings("postgres://mibgas@main,emergency:5433/market")


def test_one_server_is_nothing_to_switch_from():
    with pytest.raises(CommandError, match="must name the primary and its standby"):
        call_command("switch_over", "--to", "emergency", "--reason", "A flood")
