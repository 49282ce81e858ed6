from tests.site.roles import NO_ROLE, OPERATIONS, STAFF, WATCHERS, files

ADMIN_MODELS = {
    "agents_authorisation": (STAFF, files(OPERATIONS, STAFF)),
    "agents_ccpstatus": (STAFF, files(OPERATIONS, STAFF)),
    "agents_receivedfile": (WATCHERS, {"download": WATCHERS}),
    "agents_filesender": (WATCHERS, {"add_sender": OPERATIONS, "revoke": OPERATIONS}),
}
# Only a sender's token opens these.
ROUTES = {"api:authorisations": {"POST": NO_ROLE}, "api:ccp_status": {"POST": NO_ROLE}}
