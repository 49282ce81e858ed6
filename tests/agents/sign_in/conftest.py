import pytest

from tests.agents.sign_in.steps import PASSWORD
from tests.factories import make_agent, make_agent_user, make_staff


def with_password(person, email):
    person.email = email
    person.set_password(PASSWORD)
    person.save()
    return person


@pytest.fixture
def trader(db):
    return with_password(make_agent_user(make_agent(email="office@gas.example")), "ana@gas.example")


@pytest.fixture
def clerk(db):
    return with_password(make_staff("admissions"), "clerk@operator.example")


@pytest.fixture(autouse=True)
def proxy_and_authority(settings, tmp_path):
    settings.PROXY_SECRET = "s" * 32
    settings.CLIENT_CA_FILE = tmp_path / "client-ca.key"
    # Only the lockout is left to slow a second try.
    settings.OTP_TOTP_THROTTLE_FACTOR = settings.OTP_STATIC_THROTTLE_FACTOR = 0
