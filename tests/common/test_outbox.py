from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from common import alerts, outbox
from common.mail import send_mail
from common.models import Alert, OutboxMessage
from common.roles import StaffRole
from tests.factories import make_staff

pytestmark = pytest.mark.django_db


@pytest.fixture
def line(monkeypatch):
    """An ordered channel that is down while `line.down` is set."""

    class Line(list):
        down = False

    received = Line()

    def deliver(message):
        if received.down:
            raise ConnectionError("no answer")
        received.append(bytes(message.body))

    monkeypatch.setattr(outbox, "_transports", {})
    outbox.transport("line", in_order=True)(deliver)
    return received


def test_a_message_leaves_only_if_its_cause_commits(line):
    with transaction.atomic():
        outbox.send("line", "there", "undone", b"1")
        transaction.set_rollback(True)
    outbox.send("line", "there", "kept", b"2")
    outbox.deliver_due()
    outbox.deliver_due()
    assert line == [b"2"]


def test_a_key_is_sent_once(line):
    for body in b"first", b"again":
        outbox.send("line", "there", "subject", body, key="day-1")
    outbox.deliver_due()
    assert line == [b"first"]


def test_a_failure_is_retried_later_and_holds_back_what_follows(line):
    first = outbox.send("line", "there", "a", b"1")
    outbox.send("line", "there", "b", b"2")
    line.down = True
    outbox.deliver_due()
    line.down = False
    outbox.deliver_due()
    first.refresh_from_db()
    assert (line, first.last_error, outbox.count_failing()) == ([], "ConnectionError: no answer", 1)
    assert timedelta(seconds=20) < first.next_attempt_at - timezone.now() <= timedelta(seconds=30)
    outbox.retry_now(None, first)
    outbox.deliver_due()
    assert line == [b"1", b"2"]


def test_giving_a_message_up_frees_the_channel(line):
    first = outbox.send("line", "there", "a", b"1")
    outbox.send("line", "there", "b", b"2")
    outbox.give_up(None, first)
    outbox.deliver_due()
    assert line == [b"2"]


def test_a_subject_cannot_add_a_header_and_the_text_is_not_kept(mails):
    send_mail("office@agent.example", "Hello\r\nBcc: other@agent.example", "a secret link")
    [mail] = mails()
    assert (mail["Bcc"], mail.get_content().strip()) == (None, "a secret link")
    assert bytes(OutboxMessage.objects.get().body) == b""


def test_an_alert_is_raised_once_and_only_for_its_role(mails):
    clerk, other = make_staff("finance"), make_staff("operations")
    for user in clerk, other:
        user.email = f"{user.username}@operator.example"
        user.save()
    for _run in range(2):
        alerts.alert(StaffRole.FINANCE, "late", "%(file)s is late.", file="The statement")
    assert [mail["To"] for mail in mails()] == [clerk.email]
    assert [each.text for each in alerts.alerts_of(clerk)] == ["The statement is late."]
    assert not alerts.alerts_of(other)
    alerts.settle("late")
    assert Alert.objects.get().settled_at
