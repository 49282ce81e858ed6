from agents.models.access import AgentRole, ApiToken, IntermediaryRole, Membership, RateLimit
from agents.models.intermediaries import Intermediary, Power
from agents.models.maintenance import MaintenanceNotice
from agents.models.messages import Message, MessageReceipt
from agents.models.register import Agent, Portfolio, SegmentAdmission
from agents.models.staff import StaffMember

__all__ = [
    "Agent",
    "AgentRole",
    "ApiToken",
    "Intermediary",
    "IntermediaryRole",
    "MaintenanceNotice",
    "Membership",
    "Message",
    "MessageReceipt",
    "Portfolio",
    "Power",
    "RateLimit",
    "SegmentAdmission",
    "StaffMember",
]
