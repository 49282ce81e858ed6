"""Carries out the answers to `setup`. What stands so already is left alone, so it can be repeated."""

import hashlib
import os
import secrets
from pathlib import Path
from urllib.parse import urlsplit

from django.conf import settings

from agents.certificates import authority
from common import audit, clock
from common.locking import back_office_transaction
from common.models import User
from invoicing.accounts import set_account
from mibgas_site import settings_file
from mibgas_site.data_folder import create_data_dir, write_private
from mibgas_site.installation.answers import IDENTITY, Answers, account_in_force
from products.switching.running import running_segments
from products.switching.switch import switch_segment

DEPLOY_DIR = settings.ASSETS_DIR / "deploy"
# Those that say which instance this is: a service started without them would quietly be another.
KEPT_FROM_ENVIRONMENT = (
    "DATABASE_URL",
    "REDIS_URL",
    "MIBGAS_SHARED_DIR",
    "MIBGAS_SECRET_KEY",
    "MIBGAS_HOSTS",
    "MIBGAS_SIGNING_",
    "MIBGAS_PKCS11_",
)
GENERATED_SECRETS = ("MIBGAS_PROXY_SECRET", "MIBGAS_METRICS_TOKEN")


def proxy_dir() -> Path:
    return settings.DATA_DIR / "proxy"


@back_office_transaction()
def save(answers: Answers) -> None:
    """The files come last, so a refusal leaves none, and a file that cannot be written undoes the rest."""
    known = answers.cleaned_data
    _save_operator(answers)
    if known["iban"] not in ("", account_in_force()):
        set_account(None, iban=known["iban"], valid_from=clock.today())
    for segment in dict.fromkeys([*known["segments"], *running_segments()]):
        switch_segment(None, segment, segment in known["segments"], "Set-up command")
    if answers.needs_administrator:
        person = User.objects.create_superuser(known["admin"], known["admin_email"], known["admin_password"])
        audit.record(None, "user.first_administrator_added", person)
    variables = _variables(known)
    if known["signing_key"]:
        variables["MIBGAS_SIGNING_KEY"] = str(_copy_signing_key(Path(known["signing_key"])))
        variables["MIBGAS_SIGNING_PASSWORD"] = known["signing_password"]
    if known["site_url"]:
        _write_proxy_files(known["site_url"], variables["MIBGAS_PROXY_SECRET"])
    settings_file.update(settings.DATA_DIR, variables)


def _save_operator(answers: Answers) -> None:
    changed = [name for name in IDENTITY if answers.cleaned_data[name] != answers.initial[name]]
    if changed:
        audit.record(None, "operator.set", answers.save(), fields=changed)


def _variables(known: dict[str, str]) -> dict[str, str]:
    kept = settings_file.read(settings.DATA_DIR)
    variables = {name: value for name, value in os.environ.items() if value and name.startswith(KEPT_FROM_ENVIRONMENT)}
    for name in GENERATED_SECRETS:
        variables[name] = os.environ.get(name) or kept.get(name) or secrets.token_hex(32)
    if known["mail_url"]:
        variables["MIBGAS_MAIL_URL"] = known["mail_url"]
    if url := known["site_url"]:
        hosts = dict.fromkeys([*settings.ALLOWED_HOSTS, str(urlsplit(url).hostname)])
        variables |= {"MIBGAS_SITE_URL": url, "MIBGAS_HOSTS": ",".join(hosts)}
    return variables


def _copy_signing_key(source: Path) -> Path:
    """Named by its content, so running processes keep the file that their password opens."""
    content = source.read_bytes()
    path = create_data_dir(settings.SHARED_DIR) / f"signing-{hashlib.sha256(content).hexdigest()[:8]}.p12"
    path.touch(0o600)
    if path.read_bytes() != content:
        path.write_bytes(content)
    return path


def _write_proxy_files(url: str, secret: str) -> None:
    folder, host = create_data_dir(proxy_dir()), str(urlsplit(url).hostname)
    shipped = (DEPLOY_DIR / "nginx.conf").read_text()
    write_private(folder / "nginx.conf", shipped.replace("server_name market.example;", f"server_name {host};"))
    write_private(folder / "proxy-secret.conf", f"proxy_set_header X-Proxy-Secret {secret};\n")
    write_private(folder / "client-ca.pem", authority.pem_of(authority.load().certificate).decode())
