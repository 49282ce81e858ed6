from agents.models.register import Agent, Portfolio, SegmentAdmission

__all__ = ["Agent", "Portfolio", "SegmentAdmission"]
