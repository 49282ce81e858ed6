"""Addresses for the parties that are told of a disqualification."""

from datetime import datetime

from agents.disqualification.models import NoticeAddress, Party


def seed(start: datetime) -> None:
    for party, name in [
        (Party.REGULATOR, "Example Energy Regulator"),
        (Party.CCP, "Example Clearing House"),
        (Party.TECHNICAL_MANAGER, "Example Gas Grid"),
    ]:
        NoticeAddress.objects.create(party=party, name=name, email=f"notices@{party.replace('_', '-')}.example")
