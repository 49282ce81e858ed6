from tests.site.roles import ADMISSIONS, ANYONE, AUDITOR, SUPERVISION

READERS = ADMISSIONS | SUPERVISION | AUDITOR
ADMIN_MODELS = {
    "agents_signinaccount": (
        READERS,
        dict.fromkeys(["unlock", "reset_authenticator", "issue_certificate"], ADMISSIONS),
    ),
    "agents_clientcertificate": (READERS, dict.fromkeys(["issue", "renew", "revoke"], ADMISSIONS)),
}
ON_THE_WAY_IN = ["sign_in_code", "sign_in_enrol", "sign_in_certificate", "forgotten_password", "password_reset"]
OWN_SECURITY = ["security", "set_up_authenticator", "revoke_certificate"]
ROUTES = {f"public:{name}": ANYONE for name in ON_THE_WAY_IN} | {
    f"public:{name}": ANYONE - {"nobody"} for name in OWN_SECURITY
}
ARGUMENTS = {"public:password_reset": {"uidb64": "MQ", "token": "used"}, "public:revoke_certificate": {"pk": 999999}}
