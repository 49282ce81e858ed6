"""Django's sessions in the database, read without the ORM: every poll of a trading screen loads one."""

from typing import Any

from django.contrib.sessions.backends import db
from django.db import connection
from django.utils import timezone

from common import sql

STATEMENT = "SELECT session_data FROM django_session WHERE session_key = %s AND expire_date > %s"


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        key, now = self.session_key or "", connection.ops.adapt_datetimefield_value(timezone.now())
        if key.isalnum() and (rows := sql.fetch(STATEMENT, [key, now])):
            return self.decode(rows[0][0])
        # Django's own way of forgetting a key that is unknown or has expired.
        return super().load()
