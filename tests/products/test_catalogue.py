from datetime import date, time
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.errors import BadInput
from common.revision import current_revision
from products.catalogue import Catalogue, catalogue
from products.venues import all_venues, get_venue

ANNEX = Catalogue(get_venue("mibgas"))
iso = date.fromisoformat


@pytest.mark.parametrize(
    ("code", "first", "last"),
    [
        ("GBoMES 1804-05", "2018-04-04", "2018-04-04"),
        ("GMES 1804", "2018-01-02", "2018-02-28"),
        ("GQES 19Q2", "2018-04-03", "2019-03-28"),
        ("GSES 19W", "2018-04-03", "2019-09-27"),  # the annex has the 29th, a Sunday
        ("GYES 20", "2018-01-02", "2019-12-30"),
        ("BoM TVB 2310-05", "2023-10-04", "2023-10-04"),
        ("M TVB 2310", "2023-07-03", "2023-09-29"),
        *[
            (f"PVB {index} {period}", first, last)
            for index in ("TTF", "LPI")
            for period, first, last in [
                ("2309-05", "2023-09-04", "2023-09-04"),
                ("2304", "2023-01-02", "2023-03-31"),
                ("23Q4", "2022-10-03", "2023-09-28"),
                ("24W", "2023-04-03", "2024-09-27"),
                ("25", "2023-01-02", "2024-12-30"),
            ]
        ],
    ],
)
def test_windows_are_those_of_the_annexs_examples(code, first, last):
    listing = ANNEX.resolve(code)
    assert (listing.code, listing.first_trading_day, listing.last_trading_day) == (code, iso(first), iso(last))


def test_all_22_products_are_listed_with_the_annexs_ticks():
    listings = [listing for listing in ANNEX.listed_on(date(2026, 11, 3)) if listing.segment == "futures"]
    assert len({listing.product for listing in listings}) == 22
    books = {(listing.family, listing.tenor, str(listing.tick)) for listing in listings if listing.order_book}
    long_tenors = ["month", "quarter", "season", "year"]
    assert books == {
        *[("PVB", tenor, "0.01") for tenor in long_tenors],
        *[("TVB", tenor, "0.01") for tenor in ("bom", "month")],
        *[(family, tenor, "0.001") for family in ("TTF", "LPI") for tenor in ("bom", *long_tenors)],
    }
    assert {listing.tick for listing in listings if not listing.order_book} == {Decimal("0.001")}
    floors = {listing.family: listing.min_price for listing in listings}
    assert floors == {"PVB": Decimal("0.010"), "TVB": Decimal("0.010"), "TTF": None, "LPI": None}
    assert {ANNEX.limits_on(listing, date(2026, 11, 3)) for listing in listings} == {(20_000, None, 1)}


def test_the_timetable_is_the_annexs():
    rules = ANNEX.resolve("GYES 28").rules
    steps = (rules.auction_opens, rules.auction_matches, rules.continuous_opens, rules.closes)
    assert steps == (time(8, 30), time(9, 30), time(9, 35), time(18))


@pytest.mark.parametrize(
    ("code", "mwh"),
    [("GMES 2802", 29), ("GQES 27Q2", 91), ("GSES 27W", 183), ("GYES 28", 366), ("PVB LPI 2612-22", 10)],
)
def test_volume_counts_the_delivery_days(code, mwh):
    assert ANNEX.resolve(code).volume_mwh == mwh


@pytest.mark.parametrize(
    ("day", "code"),
    [
        ("2026-01-05", "GMES OTC 2704"),
        ("2026-10-01", "GMES OTC 2704"),
        ("2026-12-31", "GMES OTC 2704"),
        ("2027-01-04", "GMES 2704"),
        ("2027-02-26", "GMES 2704"),
        ("2027-03-01", "GMAES 2704"),
        ("2027-06-01", "GMAES 2704"),
    ],
)
def test_a_pvb_month_is_three_listings_in_turn(day, code):
    assert ANNEX.find("PVB", date(2027, 4, 1), date(2027, 4, 30), on=iso(day)).code == code


@pytest.mark.parametrize(("family", "last"), [("PVB", "2027-04-02"), ("TVB", "2027-06-30"), ("AVB", "2027-04-30")])
def test_nothing_is_found_for_a_shape_that_no_product_has(family, last):
    assert ANNEX.find(family, date(2027, 4, 1), iso(last), on=date(2027, 3, 1)) is None


def codes_on(day, product):
    return [listing.code for listing in ANNEX.listed_on(iso(day)) if listing.product == product]


def test_the_last_balance_of_month_is_five_days_before_the_next_month():
    assert codes_on("2026-10-27", "ttf-bom") == ["PVB TTF 2610-28"]
    assert codes_on("2026-10-28", "ttf-bom") == codes_on("2026-09-30", "ttf-bom") == []


def test_a_tvb_daily_changes_its_code_on_the_day_before_delivery():
    assert codes_on("2024-02-05", "tvb-day") == ["DA TVB Tu240206", "D TVB We240207", "D TVB Th240208"]
    assert codes_on("2024-02-09", "tvb-day") == ["DA TVB Sa240210", "D TVB Su240211", "D TVB Mo240212"]


def test_no_daily_extends_by_itself():
    assert not ANNEX.resolve("GDAES Tu260407").is_ever_listed  # the day after Easter Monday


@pytest.mark.parametrize("spelling", ["pvb_ttf_2309-05", " PVB TTF 2309 – 05 ", "PVB-TTF\xa02309—05"])
def test_other_spellings_are_accepted(spelling):
    assert ANNEX.resolve(spelling).code == "PVB TTF 2309-05"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("GMES 2713", "does not exist"),
        ("GQES 27Q5", "does not exist"),
        ("GDAES Mo270230", "does not exist"),
        ("GDAES Mo211210", "that day is GDAES Fr211210"),
        ("GBoMES 2701-01", "never has"),
        ("GBoMES 2701-29", "never has"),
        ("FGE M Jan-27", "not a contract code"),
        ("", "not a contract code"),
    ],
)
def test_a_wrong_code_is_refused_with_its_cause(code, cause):
    with pytest.raises(BadInput, match=cause):
        ANNEX.resolve(code)


@pytest.mark.parametrize("products", [*map(Catalogue, all_venues())], ids=lambda products: products.venue.code)
@given(day=st.dates(date(2000, 1, 3), date(2090, 12, 31)))
def test_each_listed_contract_is_found_by_its_code_and_by_its_position(products, day):
    for listing in products.listed_on(day):
        assert products.resolve(listing.code.lower().replace(" ", "_")) == listing
        assert (
            products.find(listing.family, listing.first_delivery, listing.last_delivery, day, listing.place) == listing
        )
        within_day = listing.code.startswith(("MI-", "TVB WD", "WD AVB"))
        assert day == listing.first_delivery if within_day else listing.last_trading_day < listing.first_delivery


@pytest.mark.parametrize(
    ("code", "final"),
    [("GMES OTC 2702", "GMAES 2702"), ("D TVB Mo261221", "D TVB Mo261221"), ("DA AVB Mo261221", "WD AVB Mo261221")],
)
def test_a_position_ends_under_its_last_listed_code(code, final):
    assert ANNEX.final_listing(ANNEX.resolve(code)).code == final


def test_spot_at_each_place_is_a_position_apart_from_the_futures():
    codes = ["TVB WD Tu261222", "TVB DA Tu261222", "WD AVB Tu261222", "DA TVB Tu261222"]
    within_day, day_ahead, storage, future = (ANNEX.resolve(code).position for code in codes)
    assert within_day == day_ahead
    assert len({within_day, storage, future}) == 3


def test_the_next_trading_day_is_the_contracts_own():
    eve = date(2026, 12, 24)
    assert ANNEX.next_trading_day(ANNEX.resolve("GMES 2702"), eve) == date(2026, 12, 28)
    assert ANNEX.next_trading_day(ANNEX.resolve("WD AVB Fr261225"), eve) == date(2026, 12, 25)


def test_only_ttf_and_lpi_prices_are_spreads_and_only_futures_are_marked():
    terms = {(each.family, each.index, each.marked_to_market) for each in ANNEX.listed_on(date(2026, 11, 3))}
    assert terms == {
        ("PVB", None, True),
        ("TVB", None, True),
        ("TTF", "TTF", True),
        ("LPI", "PVB-LPI", True),
        ("SPOT", None, False),
    }


def test_order_entrys_questions_cost_no_query(db, django_assert_num_queries):
    revision, day = current_revision(), date(2026, 11, 3)
    catalogue("mibgas", revision)
    with django_assert_num_queries(0):
        products = catalogue("mibgas", revision)
        listing = products.resolve("GMES 2702")
        assert products.is_listed(listing, day)
        assert products.limits_on(listing, day).max_quantity == 20_000
