import pytest

from invoicing.verification import revocation
from tests.invoicing.verification.authority import Authority


@pytest.fixture(autouse=True)
def authority(db, monkeypatch):
    """Also keeps the verifier from every address but this server's: the foreign invoices name real ones."""
    server, fetch = Authority(), revocation._fetch

    def fetch_own(http, address, *question):
        if not address.startswith(f"{server.url}/"):
            pytest.fail(f"The verifier wanted {address}")
        return fetch(http, address, *question)

    monkeypatch.setattr(revocation, "_fetch", fetch_own)
    yield server
    server.close()
