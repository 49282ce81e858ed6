import pytest
from django.core.management import call_command
from django.db import connection

from common import audit, four_eyes
from mibgas_site.installation import host_checks, market_checks
from tests.site.installation.conftest import FLAGS, KEY_PASSWORD, as_arguments
from tests.system.servers import free_port


def problems(*checks):
    return "\n".join(f"{each.text} {each.remedy}" for check in checks for each in check() if each.is_problem)


def warnings(*checks):
    return "\n".join(each.text for check in checks for each in check() if not each.is_problem)


def test_what_a_new_instance_lacks_is_named_until_it_is_there(folder):
    checks = market_checks.operator, market_checks.staff
    for lack in ("VAT number and address", "no bank account", "no administrator"):
        assert lack in problems(*checks)
    call_command("setup", "--no-input", *as_arguments(FLAGS))
    assert problems(*checks) == ""
    for risk in ("needs two members of staff", "account of: marta", "No fee is in force in: "):
        assert risk in warnings(*checks, market_checks.fees)
    four_eyes.switch(None, False)
    assert "One person alone" in warnings(*checks)


def test_the_signing_certificate_through_its_life(folder, settings, key_file, set_clock):
    assert "--signing-key" in problems(market_checks.signing)
    settings.SIGNING_KEY_FILE, settings.SIGNING_KEY_PASSWORD = str(key_file), KEY_PASSWORD
    set_clock("2044-10-01 10:00")
    assert problems(market_checks.signing) == ""
    assert "expires" not in warnings(market_checks.signing)
    set_clock("2044-12-01 10:00")
    assert "expires on 2044-12-31" in warnings(market_checks.signing)
    set_clock("2045-01-02 10:00")
    assert "valid only from" in problems(market_checks.signing)


def test_a_backup_grows_old(db, set_clock):
    set_clock("2026-11-03 10:00")
    audit.record(None, "backup.made")
    set_clock("2026-11-05 09:00")
    assert warnings(market_checks.backups) == ""
    set_clock("2026-11-05 11:00")
    assert "No backup" in warnings(market_checks.backups)


def test_open_folders_and_secrets(folder, settings):
    (folder / "settings.env").touch()
    (folder / "settings.env").chmod(0o640)
    folder.chmod(0o755)
    settings.SECRET_KEY = "guessable"
    found = problems(host_checks.folders, host_checks.secrets)
    for advice in (f"chmod 700 {folder}", f"chmod 600 {folder}/settings.env", "Remove MIBGAS_SECRET_KEY"):
        assert advice in found


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("SITE_URL", "http://127.0.0.1:8000", "no public HTTPS address"),
        ("ALLOWED_HOSTS", ["localhost"], "does not answer to its own name"),
        ("ALLOWED_HOSTS", ["*"], "any host name"),
        ("PROXY_SECRET", "", "no proxy secret"),
    ],
)
def test_the_address(settings, name, value, message):
    settings.SITE_URL, settings.ALLOWED_HOSTS, settings.PROXY_SECRET = "https://a.example", ["a.example"], "s" * 32
    assert problems(host_checks.address) == ""
    setattr(settings, name, value)
    assert message in problems(host_checks.address)


def test_services_that_do_not_answer(settings):
    assert "Mails reach nobody" in problems(host_checks.mail_server)
    settings.MAIL_BY_SMTP, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    assert "Connection refused" in problems(host_checks.mail_server)
    settings.EMAIL_HOST_PASSWORD = "secret"
    assert "unencrypted" in problems(host_checks.mail_server)
    settings.REDIS_URL = f"redis://127.0.0.1:{free_port()}/0"
    assert "Start Redis" in problems(host_checks.redis)


@pytest.mark.postgresql
@pytest.mark.parametrize("value", ["on", "off"])
def test_commits_that_do_not_wait_for_the_disk(db, value):
    with connection.cursor() as cursor:
        cursor.execute(f"SET LOCAL synchronous_commit = {value}")
    assert ("synchronous_commit off" in problems(host_checks.durability)) == (value == "off")
