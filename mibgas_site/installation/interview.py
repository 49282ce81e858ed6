"""Asks at the terminal for whatever the flags left open."""

import sys
from getpass import getpass

from django.utils.text import capfirst

from mibgas_site.installation.answers import SECRET_VARIABLES, Answers


def interview(flags: dict[str, str]) -> Answers:
    given = dict(flags)
    _say("Enter keeps what is in brackets. Nothing is saved until the last answer.")
    first = Answers(given)
    settled = {*flags, "signing_password", *([] if first.needs_administrator else ["admin"])}
    for name in first.fields:
        if name not in settled:
            _ask(name, given)
        while faulty := _first_fault(answers := Answers(given), up_to=name):
            _say(f"  {' '.join(map(str, answers.errors[faulty]))}")
            # So that Enter gives up an optional answer, and does not repeat the mistake.
            given.pop(faulty, None)
            _ask(faulty, given)
    return Answers(given)


def _first_fault(answers: Answers, up_to: str) -> str | None:
    names = list(answers.fields)
    return next((name for name in names[: names.index(up_to) + 1] if name in answers.errors), None)


def _ask(name: str, given: dict[str, str]) -> None:
    answers = Answers(given)
    field, current, secret = answers.fields[name], answers.data.get(name), name in SECRET_VARIABLES
    hint = f" [{'as it is' if secret else current}]" if current else "" if field.required else " (optional)"
    prompt = f"{capfirst(field.label)}{hint}: "
    typed = getpass(prompt) if secret else input(prompt).strip()
    if not typed:
        return
    if name == "admin_password" and typed != getpass("Once more: "):
        _say("The two differ.")
        _ask(name, given)
        return
    given[name] = typed
    if name == "signing_key":
        _ask("signing_password", given)


def _say(text: str) -> None:
    sys.stderr.write(f"{text}\n")
