"""REMIT Table 1: a day's orders and trades in the XML that ACER takes. See docs/remit.md."""
