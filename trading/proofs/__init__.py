from common.proofs import proof
from trading.proofs import chains, outcomes, tables

proof("Journal hash chains")(chains.find_faults)
proof("Journal replay")(outcomes.find_faults)
proof("Stored orders and trades")(tables.find_faults)
