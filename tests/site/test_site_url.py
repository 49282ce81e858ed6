import os

import pytest

from mibgas_site.cli import _default_site_url


@pytest.mark.parametrize(
    ("words", "given", "url"),
    [
        ("serve --port 8123", "", "http://127.0.0.1:8123"),
        ("demo --quiet --port=8123", "", "http://127.0.0.1:8123"),
        ("serve --port 8123", "https://market.example", "https://market.example"),
        ("serve --port many", "", ""),
    ],
)
def test_links_follow_the_port_unless_an_address_is_set(monkeypatch, words, given, url):
    monkeypatch.setenv("MIBGAS_SITE_URL", given)
    _default_site_url(words.split())
    assert os.environ["MIBGAS_SITE_URL"] == url
