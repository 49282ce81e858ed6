"""Market making agreements (rule 2.1.4), and how well each was kept."""
