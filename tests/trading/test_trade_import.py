import io
from decimal import Decimal

import openpyxl
import pytest
from django.core.management import call_command

from common.errors import BadInput
from common.models import AuditEntry, PendingUpload
from tests.factories import make_staff, market_time
from trading.models import Trade
from trading.resources import TradeResource

HEADER = "id,time,product,buyer,seller,quantity,price,origin\n"
LIST = "/admin/trading/trade/"


def file_of(ana, ben, *rows):
    return io.BytesIO((HEADER + "\n".join(rows).format(a=ana.agent.eic, b=ben.agent.eic)).encode())


def load(file):
    return TradeResource().import_file(file, "trades.csv").summary()


def exported():
    out = io.StringIO()
    call_command("export_file", "trades", stdout=out)
    return io.BytesIO(out.getvalue().encode())


GOOD = "T1,2026-11-03T10:00:00,GQES 27Q2,{a},{b},10,1234.50,otc"


def test_a_trade_is_imported_once(ana, ben):
    assert load(file_of(ana, ben, GOOD)) == "1 new, 0 updated, 0 unchanged."
    assert load(file_of(ana, ben, GOOD)) == load(exported()) == "0 new, 0 updated, 1 unchanged."
    trade = Trade.objects.get()
    assert (trade.time, trade.price, trade.volume_mwh) == (market_time("2026-11-03 10:00"), Decimal("1234.5"), 910)
    assert (trade.imported, trade.buyer) == (True, ana.agent)
    assert AuditEntry.objects.filter(action="import.trades").count() == 1


def test_every_bad_row_is_listed_and_nothing_is_stored(ana, ben):
    load(file_of(ana, ben, GOOD))
    rows = [
        GOOD.replace(",10,", ",11,"),
        GOOD.replace("T1", "T2", 1),
        GOOD.replace("T1", "T2", 1),
        GOOD.replace("T1", "T3", 1).replace("27Q2", "29Q2"),
        GOOD.replace("T1", "T4", 1).replace("{a}", "NOBODY"),
        GOOD.replace("T1", "T5", 1).replace("{b}", "{a}"),
        GOOD.replace("T1", "T6", 1).replace("1234.50", "30.0001"),
    ]
    with pytest.raises(BadInput) as error:
        load(file_of(ana, ben, *rows))
    places = [problem.split(":")[0].replace("Row ", "").replace(", column", "") for problem in error.value.problems]
    assert places == ["2 id", "4 id", "5 product", "6 buyer", "7 seller", "8 price"]
    assert Trade.objects.count() == 1


def test_our_own_trades_come_back_unchanged_and_another_instances_take_no_id_of_ours(ana, ben, continuous):
    ana.place("B 1@30")
    ben.place("S 1@30")
    assert load(exported()) == "0 new, 0 updated, 1 unchanged."
    next_id = Trade.objects.get().reference.replace("-1", "-2")
    for summary in ("1 new, 0 updated, 0 unchanged.", "0 new, 0 updated, 1 unchanged."):
        assert load(file_of(ana, ben, GOOD.replace("T1", next_id, 1))) == summary
    ana.place("B 1@30")
    assert ben.place("S 1@30").status == "filled"


def test_the_admin_previews_before_it_imports(ana, ben, client):
    client.force_login(make_staff("operations"))
    file = file_of(ana, ben, GOOD)
    file.name = "trades.csv"
    preview = client.post(f"{LIST}import/", {"file": file}).content.decode()
    assert "1 new" in preview
    assert "GQES 27Q2" in preview
    assert not Trade.objects.exists()
    assert client.post(f"{LIST}import/", {"upload": PendingUpload.objects.get().pk}).status_code == 302
    assert (Trade.objects.count(), PendingUpload.objects.count()) == (1, 0)


def test_import_and_export_obey_permissions(db, client):
    client.force_login(make_staff("auditor"))
    assert client.get(f"{LIST}import/").status_code == 403
    client.force_login(make_staff())
    assert client.get(f"{LIST}export/csv/").status_code == 403


def test_a_filtered_list_exports_exactly_its_rows_each_way(ana, ben, client):
    rows = [GOOD.replace("T1", f"T{n}", 1).replace("otc", "otc" if n < 4 else "auction") for n in range(30)]
    load(file_of(ana, ben, *rows))
    client.force_login(make_staff("auditor"))
    assert "export/xlsx/?origin__exact=otc" in client.get(f"{LIST}?origin__exact=otc").content.decode()
    lines = b"".join(client.get(f"{LIST}export/csv/?origin__exact=otc").streaming_content).decode().splitlines()
    workbook = client.get(f"{LIST}export/xlsx/?origin__exact=otc").content
    cells = list(openpyxl.load_workbook(io.BytesIO(workbook)).active.values)
    assert [line.split(",")[0] for line in lines] == [row[0] for row in cells] == ["id", "T0", "T1", "T2", "T3"]
    assert load(io.BytesIO(workbook)) == "0 new, 0 updated, 4 unchanged."
