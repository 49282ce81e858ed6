"""What the technical managers and the CCP say each agent may trade (rules 2.6 and 4.3.4; annex 5.2)."""
