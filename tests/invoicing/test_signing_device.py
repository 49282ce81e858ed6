"""Signing with a key in SoftHSM, a real PKCS#11 device."""

import multiprocessing
import subprocess
from datetime import UTC, datetime
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, pkcs12
from lxml import etree

from common.errors import Refused
from invoicing.signing import device, example_key, keys, xades

pkcs11 = pytest.importorskip("pkcs11")

NOW = datetime(2026, 11, 3, 9, tzinfo=UTC)
PIN = "example-pin"


@pytest.fixture
def token(program, settings, tmp_path, monkeypatch):
    """The example key and its chain in a new token. Gives the authority's file."""
    tool = program("softhsm2-util")
    module = str(next(Path(tool).resolve().parents[1].glob("lib*/**/libsofthsm2.so")))
    (tokens := tmp_path / "tokens").mkdir()
    (configuration := tmp_path / "softhsm2.conf").write_text(f"directories.tokendir = {tokens}\n")
    monkeypatch.setenv("SOFTHSM2_CONF", str(configuration))
    key, leaf, issuers = pkcs12.load_key_and_certificates(example_key.ensure(tmp_path).read_bytes(), None)
    (key_file := tmp_path / "key.pem").write_bytes(key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
    for arguments in (
        ["--init-token", "--free", "--label", "invoices", "--so-pin", "example-officer"],
        ["--import", key_file, "--token", "invoices", "--label", "seal", "--id", "01"],
    ):
        subprocess.run([tool, *arguments, "--pin", PIN], check=True, capture_output=True)
    from pkcs11.util.x509 import decode_x509_certificate

    with pkcs11.lib(module).get_token(token_label="invoices").open(rw=True, user_pin=PIN) as session:
        for certificate in (*issuers, leaf):
            attributes = decode_x509_certificate(certificate.public_bytes(Encoding.DER))
            session.create_object(attributes | {pkcs11.Attribute.TOKEN: True})
    settings.SIGNING_PKCS11_MODULE, settings.SIGNING_KEY_PASSWORD = module, PIN
    yield tmp_path / example_key.AUTHORITY_FILE
    device.device_at.cache_clear()
    pkcs11.lib(module).finalize()


def sign(text="1"):
    return xades.sign(etree.fromstring(f"<a>{text}</a>"), keys.require_key(NOW, is_test=False), NOW)


def test_the_device_signs_also_after_it_has_dropped_the_session(token, settings, xmlsec_accepts):
    assert xmlsec_accepts(sign(), token)
    pkcs11.lib(settings.SIGNING_PKCS11_MODULE).reinitialize()
    assert xmlsec_accepts(sign(), token)


def sign_or_explain(text):
    try:
        return sign(text)
    except Refused as refusal:
        # A refusal cannot cross to the parent process.
        raise RuntimeError(refusal.detail) from None


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_child_processes_sign_with_sessions_of_their_own(token, xmlsec_accepts):
    sign()
    with multiprocessing.get_context("fork").Pool(2) as children:
        contents = children.map_async(sign_or_explain, "123").get(timeout=60)
    assert [xmlsec_accepts(content, token) for content in (*contents, sign())] == [True] * 4


def test_each_wrong_setting_is_named(token, settings, tmp_path):
    for name, value, cause in [
        ("SIGNING_PKCS11_TOKEN", "other", "It has: invoices"),
        ("SIGNING_PKCS11_KEY", "other", "It has: seal"),
        ("SIGNING_KEY_PASSWORD", "", "not the PIN"),
        ("SIGNING_KEY_FILE", "key.p12", "not both"),
        ("SIGNING_PKCS11_MODULE", str(tmp_path / "absent.so"), "absent.so"),
    ]:
        right = getattr(settings, name)
        setattr(settings, name, value)
        with pytest.raises(Refused, match=cause):
            sign()
        setattr(settings, name, right)
    settings.SIGNING_PKCS11_TOKEN, settings.SIGNING_PKCS11_KEY = "invoices", "seal"
    assert sign()


def test_a_wrong_pin_is_tried_only_once(token, settings):
    def has_seen_a_wrong_pin():
        found = pkcs11.lib(settings.SIGNING_PKCS11_MODULE).get_token(token_label="invoices")
        # The right PIN clears the mark.
        found.open(user_pin=PIN).close()
        return bool(found.flags & pkcs11.TokenFlag.USER_PIN_COUNT_LOW)

    settings.SIGNING_KEY_PASSWORD = "wrong-pin"
    for reaches_the_device in (True, False):
        with pytest.raises(Refused, match="not the PIN"):
            sign()
        assert has_seen_a_wrong_pin() == reaches_the_device
