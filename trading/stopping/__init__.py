"""What trading has to say before a segment is switched off."""
