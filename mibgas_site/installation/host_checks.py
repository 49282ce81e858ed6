"""`doctor`'s checks of the host, its variables and its services."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlsplit

from django.conf import settings
from django.core import mail
from django.core.management import CommandError
from django.db import DatabaseError, connection
from django.http.request import validate_host

from common import pdf
from common.errors import Refused
from mibgas_site import database, settings_file
from mibgas_site.installation.findings import Finding, problem, warning
from mibgas_site.processes import preflight

LEAST_FREE_BYTES = 2**30
SHORTEST_SECRET_KEY = 50


def folders() -> Iterator[Finding]:
    if os.geteuid() == 0:
        yield warning("This runs as root.", "Run the services and every command as a user of their own.")
    for folder in filter(Path.exists, dict.fromkeys([settings.DATA_DIR, settings.SHARED_DIR])):
        if folder.stat().st_mode & 0o007:
            yield problem(f"Any user of this host can open {folder}.", f"chmod 700 {folder}")
        if unwritable := [path for path in (folder, *folder.iterdir()) if not os.access(path, os.W_OK)]:
            yield problem(f"This user cannot write {unwritable[0]}.", f"As root: chown -R {os.geteuid()} {folder}")
        if (free := shutil.disk_usage(folder).free) < LEAST_FREE_BYTES:
            yield problem(f"The disk of {folder} has {free // 2**20} MB left.", "Free at least 1 GB.")


def secrets() -> Iterator[Finding]:
    files = [settings_file.path_in(settings.DATA_DIR), settings.SHARED_DIR / "secret-key", settings.CLIENT_CA_FILE]
    for path in map(Path, [*files, settings.SIGNING_KEY_FILE]):
        if os.path.isfile(path) and path.stat().st_mode & 0o077:
            yield problem(f"{path} is open to other users.", f"chmod 600 {path}")
    if len(settings.SECRET_KEY) < SHORTEST_SECRET_KEY:
        remedy = "Remove MIBGAS_SECRET_KEY, and a key is made. Everyone will have to sign in again."
        yield problem(f"The secret key has fewer than {SHORTEST_SECRET_KEY} characters.", remedy)


def address() -> Iterator[Finding]:
    url, again = urlsplit(settings.SITE_URL), "mibgas setup --site-url https://HOST"
    if url.scheme != "https":
        yield problem(f"Links in mails lead to {settings.SITE_URL}, which is no public HTTPS address.", again)
    elif not validate_host(url.hostname or "", settings.ALLOWED_HOSTS):
        yield problem(f"The site does not answer to its own name, {url.hostname}.", again)
    if "*" in settings.ALLOWED_HOSTS:
        yield problem("The site answers to any host name.", "Take * out of MIBGAS_HOSTS.")
    if not settings.PROXY_SECRET:
        yield problem("There is no proxy secret, so HTTPS through a proxy cannot work.", again)


def pdfs() -> Iterator[Finding]:
    try:
        pdf.lay_out("<p>Trial</p>")
    except Refused as refusal:
        yield problem("No invoice or statement can be made.", refusal.detail)


def mail_server() -> Iterator[Finding]:
    remedy = "Give the mail server to `mibgas setup`, or correct MIBGAS_MAIL_URL."
    if not settings.MAIL_BY_SMTP:
        yield problem(f"Mails reach nobody: they are written to {settings.OUTBOX_DIR / 'mail'}.", remedy)
        return
    if settings.EMAIL_HOST_PASSWORD and not (settings.EMAIL_USE_TLS or settings.EMAIL_USE_SSL):
        yield problem("The mail password would travel unencrypted.", "Begin MIBGAS_MAIL_URL with smtp+tls://.")
        return
    try:
        with mail.get_connection():
            pass
    except OSError as error:
        yield problem(f"The mail server {settings.EMAIL_HOST} cannot be used: {error}", remedy)


def redis() -> Iterator[Finding]:
    try:
        preflight.require_redis()
    except Refused as refusal:
        yield problem(refusal.detail, "Start Redis, or correct REDIS_URL.")


def database_state() -> Iterator[Finding]:
    """Whatever this finds keeps the market's own checks from running."""
    absent = connection.vendor == "sqlite" and not os.path.exists(connection.settings_dict["NAME"])
    try:
        if absent or database.stored_mode() is None:
            remedy = "For a new instance, run `mibgas setup`. Otherwise correct MIBGAS_DATA_DIR or DATABASE_URL."
            yield problem(f"There is no instance in {database.describe()}.", remedy)
        else:
            database.prepare(upgrade=False)
    except CommandError as error:
        yield problem(f"The database {database.describe()} is not ready.", str(error))
    except DatabaseError as error:
        cause = " ".join(str(error).split())
        yield problem(f"{database.describe()} cannot be used: {cause}", "Start the database, or correct DATABASE_URL.")


def durability() -> Iterator[Finding]:
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        for name in ("fsync", "synchronous_commit", "full_page_writes"):
            cursor.execute("SELECT current_setting(%s)", [name])
            if cursor.fetchone()[0] == "off":
                text = f"PostgreSQL has {name} off, so a crash can lose confirmed orders."
                yield problem(text, f"Set {name} = on in postgresql.conf, and reload the server.")
