import os
from datetime import UTC, datetime
from unittest import mock

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, pkcs12

from common.models import Instance, Operator
from invoicing.models import BankAccount
from invoicing.signing.example_key import certify

# It holds everything that a shell or a reader of .env files would take for syntax.
KEY_PASSWORD = "$ecret #1 \\n 'of' \"ours\""
ADMIN_PASSWORD = "nine grey herons wading"
FLAGS = {
    "name": "Example Harbour Exchange, S.A.",
    "vat-id": "ESA00000000",
    "address": "Calle del Ejemplo, 2",
    "postcode": "28002",
    "town": "Madrid",
    "province": "Madrid",
    "email": "office@harbour.example",
    "iban": "ES82 0000 0000 0000 0000 0000",
    "segments": "spot,omip",
    "site-url": "https://harbour.example",
    "admin": "marta",
    "admin-email": "marta@harbour.example",
}


def as_arguments(flags):
    return [f"--{name}={value}" for name, value in flags.items()]


@pytest.fixture(scope="session")
def key_file(tmp_path_factory):
    """Valid from 2020 to the end of 2044."""
    key, name = rsa.generate_private_key(65537, 2048), x509.Name.from_rfc4514_string("CN=Example Harbour")
    validity = (datetime(2020, 1, 1, tzinfo=UTC), datetime(2044, 12, 31, tzinfo=UTC))
    certificate = certify(name, key, name, key, is_authority=False, validity=validity)
    path = tmp_path_factory.mktemp("key") / "key.p12"
    encryption = BestAvailableEncryption(KEY_PASSWORD.encode())
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"key", key, certificate, None, encryption))
    return path


@pytest.fixture
def folder(db, settings, tmp_path):
    """The data folder of a live instance in which nothing has been entered."""
    Instance.objects.update(mode="live")
    Operator.objects.all().delete()
    BankAccount.objects.all().delete()
    settings.DATA_DIR = settings.SHARED_DIR = tmp_path / "data"
    settings.DATA_DIR.mkdir(0o700)
    settings.CLIENT_CA_FILE = settings.DATA_DIR / "client-ca.key"
    with mock.patch.dict(os.environ, MIBGAS_ADMIN_PASSWORD=ADMIN_PASSWORD, MIBGAS_SIGNING_PASSWORD=KEY_PASSWORD):
        yield settings.DATA_DIR
