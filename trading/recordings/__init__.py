"""Operations on the log of telephone recordings (rule 5.3)."""
