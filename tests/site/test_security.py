import re
from pathlib import Path

import pytest
from django.conf import settings

from tests.system.harness import Instance

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("path", ["/", "/portal/login/", "/portal/no-such-page/"])
def test_the_portal_and_the_public_site_run_only_their_own_files(client, path):
    policy = client.get(path)["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "script-src 'self';" in policy
    assert "unsafe" not in policy


def test_no_page_outside_the_admin_needs_what_the_policy_forbids():
    inline = re.compile(r"<style|\sstyle=|\son[a-z]+=|<script(?![^>]*\s(src=|type=\"application/json\"))")
    pages = [page for page in Path(settings.ASSETS_DIR, "templates").rglob("*.html") if "base.html" in page.read_text()]
    outside = [page for page in pages if "admin/" not in page.read_text() and "admin" not in page.parts]
    assert len(outside) > 10
    assert [page.name for page in outside if inline.search(page.read_text())] == []


def test_plain_http_is_for_loopback_alone(client, settings):
    settings.ALLOWED_HOSTS = ["market.example", "localhost"]
    plain = client.get("/portal/login/?next=/", HTTP_HOST="market.example")
    assert (plain.status_code, plain["Location"]) == (301, "https://market.example/portal/login/?next=/")
    secure = client.get("/portal/login/", HTTP_HOST="market.example", secure=True)
    assert secure.cookies["csrftoken"]["secure"]
    assert "max-age=31536000" in secure["Strict-Transport-Security"]
    assert not client.get("/portal/login/", HTTP_HOST="localhost:8000").cookies["csrftoken"]["secure"]


@pytest.mark.system
def test_the_deployment_check_is_clean_on_a_live_instance(tmp_path):
    with Instance(tmp_path, MIBGAS_MODE="live") as live:
        assert "no issues" in live.run("check", "--deploy", "--fail-level", "WARNING").stdout
