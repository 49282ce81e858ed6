"""The voice desk: orders by telephone or chat, indications and applications (CIMD OTF circular, 5.1.2 and 5.3)."""
