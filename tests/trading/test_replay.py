import io
import json

import pytest
from django.core.management import CommandError, call_command

from trading.models import Book

pytestmark = pytest.mark.django_db

HEADER = "time,agent,action,ref,product,side,quantity,price,validity\n"


def replay(path, venue="mibgas"):
    out = io.StringIO()
    call_command("replay", path, "--venue", venue, stdout=out)
    return json.loads(out.getvalue())


@pytest.fixture
def replay_rows(tmp_path):
    def run(*rows):
        (tmp_path / "orders.csv").write_text(HEADER + "\n".join(rows))
        return replay(tmp_path / "orders.csv")

    return run


@pytest.mark.parametrize("example", ["auction-pro-rata", "auction-midpoint-and-carry", "continuous"])
def test_the_worked_examples(shared, example):
    result = replay(shared / "examples" / f"{example}.csv")
    reasons = result.pop("reasons")
    assert result == json.loads((shared / "examples" / f"{example}.json").read_text())
    assert [int(row) for row in reasons] == result["rejected"]
    assert all("rule" in reason["detail"] for reason in reasons.values())
    assert not Book.objects.exists()


def test_the_worked_example_of_the_cimd_otf(shared):
    result = replay(shared / "examples" / "cimd-power.csv", "cimd")
    for session in result["sessions"]:
        # The circular defines no daily prices, so the example gives the volume alone.
        session["prices"] = {"volume_mwh": session["prices"]["volume_mwh"]}
    assert result == json.loads((shared / "examples" / "cimd-power.json").read_text()) | {"reasons": {}}


def test_a_dated_order_expires_on_a_day_without_rows(tmp_path):
    rows = [
        "2026-11-03T10:00:00,A,new,a1,Spanish Baseload 2703,buy,10,30,2026-11-04",
        "2026-11-03T10:00:00,A,new,a2,Spanish Baseload 2703,buy,10,30,2026-11-06",
        "2026-11-06T07:00:00,A,cancel,a1",
    ]
    (tmp_path / "orders.csv").write_text(HEADER + "\n".join(rows))
    result = replay(tmp_path / "orders.csv", "cimd")
    assert [(each["date"], len(each["book"])) for each in result["sessions"]] == [("2026-11-03", 2), ("2026-11-06", 1)]
    assert result["reasons"]["4"]["detail"].endswith("(section 5.1.1.2.3).")


def test_what_the_rules_refuse_is_a_result(replay_rows):
    result = replay_rows(
        "2026-11-03T10:00:00,A,new,a1,GMES 2702,buy,10,30,carry",
        "2026-11-03T10:01:00,B,cancel,a1",
        "2026-11-03T10:02:00,B,new,b1,GMES 2801,buy,10,30",
        "2026-11-03T10:03:00,B,new,b2,GMES 2702,buy,0,30",
        "2026-11-03T10:04:00,B,cancel,b2",
        "2026-11-07T10:00:00,B,new,b3,GMES 2702,sell,10,30",
        "2026-11-07T10:00:00,A,cancel,a1",
        "2026-11-09T10:00:00,B,new,b4,GMES 2702,sell,10,30",
    )
    codes = {int(row): reason["code"] for row, reason in result["reasons"].items()}
    assert codes == {
        3: "order_not_open",
        4: "not_listed",
        5: "quantity_out_of_range",
        6: "unknown_order",
        7: "not_listed",
    }
    assert [(session["date"], session["trades"]) for session in result["sessions"]] == [
        ("2026-11-03", []),
        ("2026-11-09", []),
    ]


def test_bad_input_names_every_bad_row(replay_rows):
    with pytest.raises(CommandError) as error:
        replay_rows(
            "2026-11-03T10:00:00,A,new,a1,GMES 2702,buy,20.000,30",
            "2026-11-03T10:05:00,A,new,a2,GMES 2702,buy,10,30",
            "2026-11-03T10:04:00,A,new,a2,GMES 2702,,10,30",
        )
    assert error.value.returncode == 2
    assert [line.split(":")[0] for line in str(error.value).splitlines()] == [
        "Row 2, column quantity",
        "Row 4, column time",
        "Row 4, column side",
        "Row 4, column ref",
    ]
