from datetime import UTC, datetime

import pytest

from invoicing.signing.example_key import certify
from invoicing.verification import revocation
from invoicing.verification.verify import verify
from tests.invoicing.verification.authority import new_key, signed

each_source = pytest.mark.parametrize("source", ["ocsp", "middle.crl"])


def revoked(authority, key):
    verdict = verify(signed(key), [authority.root])
    assert verdict.trusted
    assert verdict.holds == (verdict.revoked is not True)
    return verdict.revoked


@each_source
def test_the_authority_is_asked_and_a_later_revocation_counts(authority, source):
    key = authority.issue(source)
    assert revoked(authority, key) is False
    assert sorted(authority.asked) == sorted([f"/{source}", "/root.crl"])
    authority.revoked.append(key.certificate)
    assert revoked(authority, key) is True
    assert "revoked on 2020-09-01" in verify(signed(key), [authority.root]).notes[0]


def test_a_certificate_falls_with_its_authority(authority):
    authority.revoked.append(authority.middle)
    assert revoked(authority, authority.issue("ocsp")) is True


def test_the_list_stands_in_for_a_broken_responder(authority):
    key = authority.issue("ocsp", "middle.crl")
    authority.behaviour, authority.revoked = "broken responder", [key.certificate]
    assert revoked(authority, key) is True


@each_source
@pytest.mark.parametrize("behaviour", ["broken", "babbling", "stale", "forged", "redirecting"])
def test_no_valid_answer_is_unknown(authority, source, behaviour):
    authority.behaviour = behaviour
    assert revoked(authority, authority.issue(source)) is None
    assert f"/{source}" in authority.asked
    assert "/elsewhere" not in authority.asked


def test_no_address_or_an_ignorant_responder_is_unknown(authority):
    assert revoked(authority, authority.issue()) is None
    authority.behaviour = "ignorant"
    assert revoked(authority, authority.issue("ocsp")) is None


def test_an_answer_that_never_ends_is_unknown(authority, monkeypatch):
    monkeypatch.setattr(revocation, "SECONDS_PER_ADDRESS", 0.1)
    authority.behaviour = "dripping"
    assert revoked(authority, authority.issue("ocsp", "middle.crl")) is None


def test_an_answer_that_is_too_long_is_unknown(authority, monkeypatch):
    monkeypatch.setattr(revocation, "MAX_ANSWER_BYTES", 50)
    assert revoked(authority, authority.issue("middle.crl")) is None


def test_a_list_can_condemn_an_expired_certificate_but_not_clear_it(authority):
    key = authority.issue("middle.crl", until=datetime(2021, 1, 1, tzinfo=UTC))
    assert revoked(authority, key) is None
    authority.revoked.append(key.certificate)
    assert revoked(authority, key) is True


def test_no_address_is_followed_without_a_trusted_root(authority):
    content, other_key = signed(authority.issue("ocsp", "middle.crl")), new_key()
    namesake = certify(authority.root.subject, other_key, authority.root.subject, other_key, is_authority=True)
    for roots in (None, [], [namesake]):
        verdict = verify(content, roots)
        assert (verdict.intact, verdict.trusted, verdict.revoked) == (True, False, None)
    assert authority.asked == []
