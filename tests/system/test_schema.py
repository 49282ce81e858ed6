"""A new instance takes its tables from the models, and an upgraded one from the migrations: they must agree."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

pytestmark = pytest.mark.system


def schema_after(folder, *command):
    folder.mkdir()
    variables = {"MIBGAS_DATA_DIR": str(folder), "DJANGO_SETTINGS_MODULE": "mibgas_site.settings"}
    environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"} | variables
    subprocess.run([sys.executable, *command], env=environment, cwd=Path(__file__).parents[2], check=True)
    with closing(sqlite3.connect(folder / "mibgas.sqlite3")) as database:
        queries = [
            """SELECT t.name, c.name, c.type, c."notnull", c.pk FROM sqlite_master t, pragma_table_info(t.name) c
               WHERE t.type = 'table'""",
            """SELECT t.name, i."unique", i.partial, (SELECT group_concat(name) FROM pragma_index_info(i.name))
               FROM sqlite_master t, pragma_index_list(t.name) i WHERE t.type = 'table'""",
            "SELECT name FROM sqlite_master WHERE type = 'trigger'",
            "SELECT app, name FROM django_migrations",
        ]
        return [set(database.execute(query)) for query in queries]


def test_the_migrations_give_the_tables_of_a_new_instance(tmp_path):
    migrated = schema_after(tmp_path / "migrated", "-m", "django", "migrate", "-v0")
    assert all(migrated)
    assert schema_after(tmp_path / "new", "manage.py", "audit") == migrated
