import hashlib
import html
import re
import subprocess
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common.errors import BadInput, Refused
from common.models import Alert, AuditEntry, Document, OutboxMessage
from reporting.cases import deciding, investigation, report
from reporting.cases.models import AlertOutcome, Case, Verdict
from reporting.surveillance import queue
from reporting.surveillance.models import SupervisionEntry
from tests.factories import make_staff
from tests.pages import table_rows
from tests.reporting.surveillance.conftest import sell

LETTER = b"%PDF-1.4 a letter"


def page(name, *arguments):
    return reverse(f"admin:reporting_{name}", args=arguments)


def link(response, label):
    return html.unescape(re.search(rf'href="([^"]+)">{label}<', response.text)[1])


def letter(content=LETTER):
    return SimpleUploadedFile("letter.pdf", content)


@pytest.fixture
def alert(ana, ben, close, set_clock):
    sell(ana, ben, "40@30.5")
    set_clock("2026-11-03 10:05")
    sell(ben, ana, "40@30.5")
    return close("round_trip")[0]


@pytest.fixture
def case(ana):
    return investigation.open_case(None, "A tip", "A caller named it.", [ana.agent])


@pytest.fixture
def no_layout(monkeypatch):
    """For the tests that do not read the PDF, which is slow to make."""
    monkeypatch.setattr(report, "render", lambda case: b"%PDF")


def test_an_alert_becomes_a_report_and_leaves_no_shared_record(client, alert, ana, cruz, program):
    def shared_records():
        return [model.objects.count() for model in (AuditEntry, Alert, OutboxMessage, Document)]

    def text_of(pdf):
        text = subprocess.run([program("pdftotext"), "-", "-"], input=pdf, capture_output=True, check=True).stdout
        return " ".join(text.decode().split())

    supervisor = make_staff("supervision")
    client.force_login(supervisor)
    before = shared_records()
    take = link(client.get(page("surveillancealert_change", alert.pk)), "Take it into a case")
    file = client.post(take, {"title": "Wash trades", "suspicion": "No change of position."}, follow=True)
    case = Case.objects.get()
    assert not queue.waiting()
    assert "Example Ana" in client.get(link(file, "The book at that moment")).text

    client.post(link(file, "Add a note"), {"text": "Both desks were called.", "in_report": "on"})
    client.post(link(file, "Add a note"), {"text": "A private hunch."})
    client.post(link(file, "Add an agent"), {"agent": cruz.agent.pk})
    file = client.post(link(file, "Add a document"), {"description": "Answer", "upload": letter()}, follow=True)
    assert client.get(link(file, "letter.pdf")).content == LETTER
    assert "Draft: not decided" in text_of(client.get(page("case_report", case.pk)).content)

    decision = {"verdict": "report", "reasons": "No economic purpose.", "authority": "Example Authority"}
    file = client.post(link(file, "Decide"), decision, follow=True)
    pdf = client.get(page("case_report", case.pk)).content
    text = text_of(pdf)
    for expected in (
        *("Example Authority", "No change of position.", "No economic purpose.", "Both desks were called."),
        *(ana.agent.eic, cruz.agent.eic, "30.500", "unit of quantity", hashlib.sha256(LETTER).hexdigest()),
    ):
        assert expected in text
    assert "hunch" not in text and "Draft" not in text

    assert Case.objects.waiting()
    client.post(link(file, "Note that it was sent"), {"sent_on": "2026-11-03", "receipt": "R-7"})
    client.post(link(file, "Add a note"), {"text": "The authority has answered."})
    assert not Case.objects.waiting()
    assert client.get(page("case_report", case.pk)).content == pdf
    assert shared_records() == before
    entries = SupervisionEntry.objects.filter(user=supervisor, action__startswith="case.").order_by("id")
    assert [entry.action.removeprefix("case.") for entry in entries] == [
        *("opened", "alert_attached", "note_added", "note_added", "agent_added", "document_added"),
        *("document_downloaded", "report_downloaded", "decided", "report_downloaded", "sent", "note_added"),
        "report_downloaded",
    ]
    assert hashlib.sha256(pdf).hexdigest() in entries.get(action="case.decided").details


def test_a_dismissed_alert_can_join_one_case_and_no_second(client, case, alert, ben):
    with pytest.raises(BadInput, match="Say why"):
        investigation.dismiss_alert(None, alert, " ")
    investigation.dismiss_alert(None, alert, "A mistake, undone")
    with pytest.raises(Refused, match="already been dismissed"):
        investigation.dismiss_alert(None, alert, "Again")
    client.force_login(make_staff("supervision"))
    client.post(page("case_attach", case.pk), {"alert": alert.pk})
    assert AlertOutcome.objects.get().case == case
    assert ben.agent in case.agents.all()
    with pytest.raises(Refused, match=f"already in case {case.reference}"):
        investigation.open_from_alert(None, alert, "Another", "The same")
    assert Case.objects.count() == 1


def test_bad_input_is_refused_and_leaves_the_case_as_it_was(case):
    for attempt, cause in [
        (lambda: investigation.open_case(None, " ", "Grounds"), "needs a title"),
        (lambda: investigation.add_note(None, case, " "), "empty"),
        (lambda: investigation.add_document(None, case, "Answer", letter(b"text")), "not a PDF"),
        (lambda: deciding.decide(None, case, Verdict.UNFOUNDED, " "), "reasons"),
        (lambda: deciding.decide(None, case, Verdict.REPORT, "Plain"), "Name the authority"),
        (lambda: deciding.note_sent(None, case, date(2026, 11, 3)), "no report that waits"),
    ]:
        with pytest.raises((BadInput, Refused), match=cause):
            attempt()
    assert SupervisionEntry.objects.get().action == "case.opened"


def test_no_decision_stands_without_its_report(case, monkeypatch):
    def fail(case):
        raise Refused("pango_missing", "PDFs need Pango.")

    monkeypatch.setattr(report, "render", fail)
    with pytest.raises(Refused, match="Pango"):
        deciding.decide(None, case, Verdict.UNFOUNDED, "Explained")
    assert Case.objects.undecided().get() == case


def test_a_decision_is_final_and_is_sent_once(case, ben, no_layout):
    deciding.decide(None, case, Verdict.REPORT, "Plain", "Example Authority")
    for attempt in (
        lambda: deciding.decide(None, case, Verdict.UNFOUNDED, "Second thoughts"),
        lambda: investigation.add_agent(None, case, ben.agent),
        lambda: investigation.add_note(None, case, "Late", in_report=True),
        lambda: investigation.add_document(None, case, "Late", letter()),
    ):
        with pytest.raises(Refused, match="has been decided"):
            attempt()
    for day in 2, 4:
        with pytest.raises(BadInput, match="between the decision and today"):
            deciding.note_sent(None, case, date(2026, 11, day))
    deciding.note_sent(None, case, date(2026, 11, 3))
    with pytest.raises(Refused, match="no report that waits"):
        deciding.note_sent(None, case, date(2026, 11, 3))


def test_the_list_puts_what_waits_first(client, case, no_layout):
    def listed(**query):
        return [(row[1], row[-1]) for row in table_rows(client.get(page("case_changelist"), query))]

    client.force_login(make_staff("supervision"))
    client.post(page("case_open"), {"title": "A complaint", "suspicion": "A letter came."})
    deciding.decide(None, Case.objects.latest("pk"), Verdict.UNFOUNDED, "Explained")
    assert listed() == [("A tip", "Under investigation"), ("A complaint", "Closed")]
    assert listed(state="closed") == [("A complaint", "Closed")]
    assert listed(q="Ana") == [("A tip", "Under investigation")]


def test_other_roles_cannot_tell_whether_a_case_exists(client, case):
    client.force_login(make_staff("auditor", "operations", "finance", "admissions"))
    assert page("case_changelist") not in client.get(reverse("admin:index")).text
    for view in "change", "history", "delete", "report", "note", "decide":
        assert {client.get(page(f"case_{view}", pk)).status_code for pk in (case.pk, case.pk + 1)} == {403}, view
