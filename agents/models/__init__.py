from agents.models.access import AgentRole, ApiToken, IntermediaryRole, Membership, RateLimit
from agents.models.intermediaries import Intermediary, Power
from agents.models.messages import Message
from agents.models.register import Agent, Portfolio, SegmentAdmission
from agents.models.staff import StaffMember

__all__ = [
    "Agent",
    "AgentRole",
    "ApiToken",
    "Intermediary",
    "IntermediaryRole",
    "Membership",
    "Message",
    "Portfolio",
    "Power",
    "RateLimit",
    "SegmentAdmission",
    "StaffMember",
]
