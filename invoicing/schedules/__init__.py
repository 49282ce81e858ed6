"""Reviewing the fees (rule 6.2.1): a draft, its trial on a past month, the notice, and an agent's rejection."""
