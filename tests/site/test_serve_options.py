import pytest
from django.core.management import CommandError, call_command


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--host", "market.example"], "'market.example' is not an IP address"),
        (["--only", "web,mail"], "'mail' is not one of web, sessions-worker"),
        (["--only", ""], "'' is not one of"),
    ],
)
def test_a_bad_option_is_named(arguments, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("serve", *arguments)


def test_a_bad_number_of_web_processes_is_named(monkeypatch):
    monkeypatch.setenv("MIBGAS_WEB_PROCESSES", "0")
    with pytest.raises(CommandError, match="MIBGAS_WEB_PROCESSES is '0'"):
        call_command("serve")
