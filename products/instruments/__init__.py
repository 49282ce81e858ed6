"""Instruments of a segment that lists on demand: their inclusion, standing and thresholds."""
