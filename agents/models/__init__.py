from agents.models.access import AgentRole, ApiToken, Membership
from agents.models.messages import Message
from agents.models.register import Agent, Portfolio, SegmentAdmission
from agents.models.staff import StaffMember

__all__ = ["Agent", "AgentRole", "ApiToken", "Membership", "Message", "Portfolio", "SegmentAdmission", "StaffMember"]
