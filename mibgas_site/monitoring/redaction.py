"""Takes secrets out of text that is about to be logged."""

import os
import re
from urllib.parse import unquote

from django.conf import settings

MASK = "[hidden]"
# A shorter value, such as the password "postgres", is also an ordinary word. The patterns still find it in its place.
SHORTEST_KNOWN = 9
SECRET_VARIABLE = re.compile(r"PGPASSWORD|MIBGAS_\w*(SECRET|PASSWORD|METRICS_TOKEN)\w*")
PASSWORD_IN_URL = re.compile(r"://[^/:@]*:(.+)@")

# Each keeps its first group. Repeats that could backtrack are bounded, because strangers choose paths.
PATTERNS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(://)(?:[^\s/:@]{0,200}:\S{1,500}|[^\s/@]{1,500})(?=@)",
        r"(/[^\s?/]{0,200}\?)[^\s'\"]+",
        r"(/(?:apply/(?:verify|enter|password)|sign-in/reset|invitation)/)[^\s'\"]+",
        r"(\b(?:Token|Bearer|Basic) )[\w.~+/=-]{16,}",
        r"((?:password\d?|passphrase|secret|token|sessionid|\bpin)(?:=|['\"]: ))"
        r"(?:\[?b?'[^']*'|\[?\"[^\"]*\"|[^\s&;,]+)",
        # An API token, wherever it stands.
        r"()\b[0-9a-f]{48}\b",
        r"(PRIVATE KEY-----)(?:\s|\\n)[\w\s+/=\\]{40,}",
        # PostgreSQL quotes the values that broke a constraint.
        r"(Failing row contains |DETAIL: +Key ).*",
    )
]


def redact(text: str) -> str:
    for secret in _known_secrets():
        text = text.replace(secret, MASK)
    for pattern in PATTERNS:
        text = pattern.sub(rf"\1{MASK}", text)
    return text


def _known_secrets() -> list[str]:
    found = {settings.SECRET_KEY}
    for name in os.environ:
        if SECRET_VARIABLE.fullmatch(name):
            found.add(os.environ[name])
        elif "_URL" in name and (password := PASSWORD_IN_URL.search(os.environ[name])):
            found |= {password[1], unquote(password[1])}
    return sorted((secret for secret in found if len(secret) >= SHORTEST_KNOWN), key=len, reverse=True)
