from common import clock
from mibgas_site.demo import credit
from trading.confirmations.instructions import current_instructions
from trading.credit.limits import lines_of


def test_the_demo_has_instructions_for_all_a_limit_and_a_bar(ana, ben, cruz):
    credit.seed(clock.now())
    credit.set_limits()
    assert len({current_instructions(each.actor).iban for each in (ana, ben, cruz)}) == 3
    assert [line.limit_mwh for line in lines_of(ana.actor)] == [250_000, 0]
