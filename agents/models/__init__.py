from agents.models.access import AgentRole, ApiToken, Membership
from agents.models.register import Agent, Portfolio, SegmentAdmission

__all__ = ["Agent", "AgentRole", "ApiToken", "Membership", "Portfolio", "SegmentAdmission"]
