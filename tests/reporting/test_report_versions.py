import subprocess

import pytest

from reporting.report_versions import versions_of
from tests.pages import table_rows


@pytest.fixture
def corrected(closed_day, publish):
    publish("GMES 2702", "2026-11-02", version=2, reference="31.11", volume_mwh=1400)
    publish("GYES 28", "2026-11-02", version=2, reference="25", volume_mwh=366)
    return publish("GMES 2702", "2026-11-02", version=3, reference="32.22", volume_mwh=700).day


def test_the_close_does_not_correct_the_auction(client, publish):
    publish("GMES 2702", "2026-11-02", closed=False, auction="30")
    day = publish("GMES 2702", "2026-11-02", version=2, auction="30", reference="30.5").day
    assert len(versions_of(day)) == 1
    assert "Version" not in client.get("/").text


def test_corrections_published_together_are_one_version(corrected):
    assert [each.corrected for each in versions_of(corrected)] == [[], ["GMES 2702", "GYES 28"], ["GMES 2702"]]


def test_every_version_stays_on_the_page_and_says_what_it_is(client, corrected):
    latest, first, second = (client.get(f"/?day=2026-11-02{query}") for query in ("", "&version=1", "&version=2"))
    references = [[row[2] for row in table_rows(page)] for page in (first, second, latest)]
    assert references == [["30.15"], ["31.11", "25.00"], ["32.22", "25.00"]]
    assert "Version 3, corrected" in latest.text
    assert 'href="?day=2026-11-02&amp;version=1"' in latest.text
    assert "This is version 1, which has been replaced. Version 3 stands." in first.text
    assert 'href="/prices/2026-11-02.pdf?version=1"' in first.text
    assert table_rows(client.get("/contracts/mibgas/GMES 2702/"))[0][-1] == "Corrected"


def test_an_old_file_is_as_it_was(client, closed_day, publish, program):
    original = client.get("/prices/2026-11-02.csv").content
    publish("GMES 2702", "2026-11-02", version=2, reference="31.11")
    assert client.get("/prices/2026-11-02.csv?version=1").content == original
    new = client.get("/prices/2026-11-02.csv")
    assert "prices-2026-11-02-v2.csv" in new["Content-Disposition"]
    assert new.text.endswith("closed,,2\n")
    pdf = client.get("/prices/2026-11-02.pdf").content
    text = subprocess.run([program("pdftotext"), "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    assert "Version 2, published 2 Nov 2026, 18:00. It corrects GMES 2702." in text


def test_a_version_that_does_not_exist_is_not_found(client, corrected):
    for version in ("0", "-1", "4", "two", "9" * 30):
        assert client.get(f"/?day=2026-11-02&version={version}").status_code == 404
        assert client.get(f"/prices/2026-11-02.csv?version={version}").status_code == 404
