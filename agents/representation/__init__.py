"""Acting for other agents (rule 2.2.4). The operations are in `agents.intermediaries`."""
