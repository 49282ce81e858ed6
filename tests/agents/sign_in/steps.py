import base64
import hmac
import re
import time

from common.models import AuditEntry

PASSWORD = "correct horse battery"
PORTAL, ADMIN = "/portal/login/", "/admin/login/"
PROXY = {"X-Proxy-Secret": "s" * 32}


def code_for(key, steps_ahead=0, at=None):
    """RFC 6238, apart from the library that the product uses."""
    counter = int(at or time.time()) // 30 + steps_ahead
    digest = hmac.digest(base64.b32decode(key.replace(" ", "")), counter.to_bytes(8), "sha1")
    return f"{(int.from_bytes(digest[digest[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


def sign_in(client, person, door=PORTAL, password=PASSWORD, **request):
    return client.post(door, {"username": person.username, "password": password}, **request)


def is_signed_in(client):
    return client.get("/security/").status_code == 200


def enrol(client, page="/security/authenticator/"):
    """The key, and the recovery codes."""
    key = re.search(r'id="key">([^<]+)', client.get(page).text)[1]
    shown = client.post(page, {"code": code_for(key), "password": PASSWORD}).text
    return key, re.findall(r"<li><code>([^<]+)", shown)


def audited(action):
    return list(AuditEntry.objects.filter(action=action).order_by("pk"))
