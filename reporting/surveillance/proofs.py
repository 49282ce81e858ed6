from common.proofs import proof
from reporting.surveillance import trail

proof("Supervision's trail")(trail.find_faults)
