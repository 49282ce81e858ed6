import feedparser
import pytest
from django.urls import reverse

from agents.messaging import Topic, tell
from agents.models import Message
from common.errors import Refused
from common.models import AuditEntry
from reporting.notices.models import Notice
from reporting.notices.publishing import publish_message, publish_notice, withdraw_notice
from tests.factories import make_agent


def entries(client):
    feed = feedparser.parse(client.get("/notices/feed.atom").content)
    assert (feed.version, feed.bozo) == ("atom10", False)
    return feed.entries


def test_a_notice_reaches_the_page_the_feed_and_all_agents(client, staff, read):
    assert entries(client) == []
    staff.post(reverse("admin:reporting_notice_publish"), {"title": "Gas & año", "text": "Late\x0bstart <b>now</b>"})

    [entry] = entries(client)
    assert (entry.title, entry.published_parsed[:5]) == ("Gas & año", (2026, 11, 3, 9, 0))
    assert entry.summary == "<p>Late start &lt;b&gt;now&lt;/b&gt;</p>"
    assert read(entry.link, "//article/p[@class='prose']") == ["Late start <b>now</b>"]
    assert "Gas & año" in Message.objects.get(agent=None).text
    assert AuditEntry.objects.filter(action="notice.published").count() == 1


def test_a_withdrawal_hides_the_words_and_updates_the_same_entry(client, staff, set_clock):
    wrong = publish_notice(None, "Mistaken", "Mistaken words")
    publish_notice(None, "Later", "Other words")
    identity = entries(client)[1].id
    set_clock("2026-11-03 12:00")
    staff.post(reverse("admin:reporting_notice_withdraw", args=[wrong.pk]), {"reason": "Sent in error"})

    first = entries(client)[0]
    assert (first.id, first.title, first.updated_parsed[3]) == (identity, "Withdrawn notice", 11)
    for address in "/notices/", "/notices/feed.atom", wrong.get_absolute_url():
        assert "Mistaken" not in client.get(address).text
    with pytest.raises(Refused, match="already withdrawn"):
        withdraw_notice(None, wrong, "Again")


def test_only_a_message_to_all_agents_can_be_made_public_and_only_once(staff):
    private, general = (tell(to, Topic.MARKET, "Words", None) for to in (make_agent().pk, None))
    staff.post(reverse("admin:reporting_notice_publish_message"), {"title": "Title", "message": general.pk})
    for message in private, general:
        with pytest.raises(Refused, match="one agent alone, or is already public"):
            publish_message(None, "Title", message)
    assert Notice.objects.get().message == general
