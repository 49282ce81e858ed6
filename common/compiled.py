"""For a query that is asked many times a second, and costs more to build than to run."""

from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection
from django.db.models import QuerySet

# For a cache of one query for each user or agent at work.
QUERIES_KEPT = 1_000


class CompiledQuery:
    """A `values_list` whose statement is built once. Each call reads the rows afresh, from any thread."""

    def __init__(self, values: QuerySet[Any, Any]) -> None:
        self._compiler = values.query.get_compiler(DEFAULT_DB_ALIAS)
        self._statement = None if values.query.is_empty() else self._compiler.as_sql()

    def __call__(self) -> list[tuple[Any, ...]]:
        if self._statement is None:
            return []
        with connection.cursor() as cursor:
            cursor.execute(*self._statement)
            rows = cursor.fetchall()
        return [tuple(row[: self._compiler.col_count]) for row in self._compiler.results_iter([rows])]
