import json

import pytest

from agents.models import Agent
from common import four_eyes
from common.errors import Refused
from common.models import Approval, AuditEntry
from tests.factories import make_agent, make_staff

pytestmark = pytest.mark.django_db


@pytest.fixture
def rename(monkeypatch):
    monkeypatch.setattr(four_eyes, "_operations", {})

    @four_eyes.guarded("rename", permission="agents.change_agent")
    def rename(user, agent, name):
        if Agent.objects.filter(name=name).exists():
            raise Refused("taken", "Taken.")
        Agent.objects.filter(pk=agent.pk).update(name=name)

    return rename


def refusal(call, *arguments, **parameters):
    with pytest.raises(Refused) as refused:
        call(*arguments, **parameters)
    return refused.value.code


def test_it_takes_a_second_person_with_the_same_permission(rename):
    agent, proposer, colleague = make_agent("Old"), make_staff("admissions"), make_staff("admissions")
    assert rename.submit(proposer, agent, "Rename", name="New") is False
    approval = Approval.objects.get()
    assert refusal(rename.submit, proposer, agent, "Rename", name="New") == "already_proposed"
    assert refusal(four_eyes.approve, proposer, approval) == "own_proposal"
    assert refusal(four_eyes.approve, make_staff("auditor"), approval) == "permission_denied"
    assert Agent.objects.get().name == "Old"
    four_eyes.approve(colleague, approval)
    assert Agent.objects.get().name == "New"
    assert refusal(four_eyes.approve, colleague, approval) == "already_decided"
    assert json.loads(AuditEntry.objects.get(action="approval.approved").details)["proposed_by"] == proposer.pk


def test_the_checks_run_at_the_proposal_and_again_at_the_approval(rename):
    agent, proposer = make_agent("Old"), make_staff("admissions")
    assert refusal(rename.submit, proposer, agent, "Rename", name="Old") == "taken"
    rename.submit(proposer, agent, "Rename", name="New")
    make_agent("New")
    assert refusal(four_eyes.approve, make_staff("admissions"), Approval.objects.get()) == "taken"
    assert four_eyes.waiting().count() == 1


def test_an_operator_with_one_clerk_switches_it_off(rename):
    four_eyes.switch(None, False)
    assert rename.submit(make_staff("admissions"), make_agent("Old"), "Rename", name="New") is True
    assert Agent.objects.get().name == "New"
