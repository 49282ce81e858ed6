import os

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command

from common.models import AuditEntry, Operator, User
from invoicing.models import BankAccount
from mibgas_site import settings_file
from mibgas_site.installation import interview
from products.switching.running import running_segments
from tests.site.installation.conftest import ADMIN_PASSWORD, FLAGS, KEY_PASSWORD, as_arguments


def setup(flags):
    call_command("setup", "--no-input", *as_arguments(flags))


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_flags_set_everything_and_a_repeat_changes_nothing(folder, key_file, capsys):
    flags = FLAGS | {"signing-key": key_file}
    setup(flags)

    assert Operator.objects.get().name == "Example Harbour Exchange, S.A."
    assert BankAccount.objects.get().iban == "ES8200000000000000000000"
    assert set(running_segments()) == {"spot", "omip"}
    assert User.objects.get(username="marta", is_superuser=True).check_password(ADMIN_PASSWORD)
    kept, files = settings_file.read(folder), files_in(folder)
    assert kept["MIBGAS_SIGNING_PASSWORD"] == KEY_PASSWORD
    assert files[folder / kept["MIBGAS_SIGNING_KEY"]] == key_file.read_bytes()
    assert kept["MIBGAS_PROXY_SECRET"] in (folder / "proxy/proxy-secret.conf").read_text()
    assert (folder / "proxy/nginx.conf").read_text().count("server_name harbour.example;") == 2
    assert {path.stat().st_mode & 0o777 for path in files} == {0o600}
    assert not any(ADMIN_PASSWORD.encode() in content for content in files.values())
    assert kept["MIBGAS_PROXY_SECRET"] not in "".join(capsys.readouterr())
    trail = list(AuditEntry.objects.values_list("action", flat=True))
    assert {"operator.set", "bank_account.set", "user.first_administrator_added"} <= set(trail)

    os.environ["MIBGAS_ADMIN_PASSWORD"] = "another long password"
    setup(flags)
    setup({})
    assert files_in(folder) == files
    assert AuditEntry.objects.count() == len(trail)
    assert User.objects.get().check_password(ADMIN_PASSWORD)

    setup({"town": "Getafe"})
    assert Operator.objects.values_list("town", "postcode").get() == ("Getafe", "28002")
    with pytest.raises(CommandError, match="--admin: There is an administrator already"):
        setup({"admin": "second"})


@pytest.mark.parametrize(
    ("flags", "variables", "message"),
    [
        ({"name": ""}, {}, "--name: This field is required"),
        ({"vat-id": "ESA00000001"}, {}, "--vat-id: This is not a valid EU VAT number"),
        ({"postcode": "280"}, {}, "--postcode: A Spanish postcode has five digits"),
        ({"country": "XQ"}, {}, "--country: Facturae has no code"),
        ({"iban": "ES0000"}, {}, "--iban: .*check digits"),
        ({"segments": "spot,coal"}, {}, "--segments: Choose from: .*futures"),
        ({"site-url": "http://harbour.example"}, {}, "--site-url: Give https"),
        ({"site-url": "https://harbour.example/market"}, {}, "--site-url: .*no path"),
        ({"signing-key": "absent.p12"}, {}, "--signing-key: .*absent.p12 cannot be read"),
        ({}, {"MIBGAS_SIGNING_PASSWORD": "wrong"}, "--signing-key: .*not its password"),
        ({}, {"MIBGAS_ADMIN_PASSWORD": "short"}, "MIBGAS_ADMIN_PASSWORD: .*too short"),
        ({}, {"MIBGAS_MAIL_URL": "mail.example"}, "MIBGAS_MAIL_URL must look like"),
    ],
)
def test_a_bad_answer_is_named_and_nothing_is_saved(folder, key_file, flags, variables, message):
    os.environ.update(variables)
    with pytest.raises(CommandError, match=message) as raised:
        setup(FLAGS | {"signing-key": key_file} | flags)
    assert raised.value.returncode == 2
    assert not (Operator.objects.exists() or User.objects.exists() or files_in(folder))


def test_a_file_that_cannot_be_written_undoes_the_rest(folder):
    (folder / "proxy").touch()
    with pytest.raises(CommandError, match="proxy: File exists"):
        setup(FLAGS)
    assert not (Operator.objects.exists() or User.objects.exists())
    assert list(running_segments()) == ["futures"]


def test_the_interview_asks_for_the_rest_and_again_after_a_mistake(folder, key_file, monkeypatch):
    del os.environ["MIBGAS_ADMIN_PASSWORD"], os.environ["MIBGAS_SIGNING_PASSWORD"]
    script = [
        ("VAT number", "ES1"),
        ("VAT number", "ESA00000000"),
        ("EIC (optional)", ""),
        ("Country [ES]", ""),
        ("Commercial registry entry", ""),
        ("Mail server", ""),
        ("First administrator's password", ADMIN_PASSWORD),
        ("Once more", "a slip"),
        ("First administrator's password", ADMIN_PASSWORD),
        ("Once more", ADMIN_PASSWORD),
        ("PKCS#12 file", str(key_file)),
        ("Its password", "wrong"),
        ("PKCS#12 file", str(key_file)),
        ("Its password", KEY_PASSWORD),
    ]

    def answer(prompt):
        question, typed = script.pop(0)
        assert prompt.startswith(question)
        return typed

    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("builtins.input", answer)
    monkeypatch.setattr(interview, "getpass", answer)
    call_command("setup", *as_arguments({name: value for name, value in FLAGS.items() if name != "vat-id"}))
    assert script == []
    assert User.objects.get().check_password(ADMIN_PASSWORD)
    assert settings_file.read(folder)["MIBGAS_SIGNING_PASSWORD"] == KEY_PASSWORD


def test_the_settings_file_keeps_the_operators_lines_and_yields_to_the_environment(folder):
    path = settings_file.path_in(folder)
    path.write_text('# Ours\nMIBGAS_ORDER_RATE=50\nMIBGAS_MAIL_FROM="a@harbour.example"\nMIBGAS_HOSTS=old\n')
    settings_file.update(folder, {"MIBGAS_HOSTS": "new"})
    assert path.read_text().startswith("# Ours\nMIBGAS_ORDER_RATE=50\n")
    os.environ.update(MIBGAS_DATA_DIR=str(folder), MIBGAS_ORDER_RATE="7")
    settings_file.load()
    found = [os.environ[f"MIBGAS_{name}"] for name in ("ORDER_RATE", "MAIL_FROM", "HOSTS")]
    assert found == ["7", "a@harbour.example", "new"]

    path.write_text("\nMIBGAS_HOSTS market.example\n")
    with pytest.raises(ImproperlyConfigured, match=r"Line 2 of .*settings\.env"):
        settings_file.load()
