from django.db import migrations, models

import agents.models.register
import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Agent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="legal name")),
                ("eic", models.CharField(max_length=16, unique=True, verbose_name="EIC")),
                ("vat_id", models.CharField(blank=True, max_length=30, verbose_name="VAT number")),
                ("address", models.CharField(blank=True, max_length=200, verbose_name="address")),
                ("postcode", models.CharField(blank=True, max_length=12, verbose_name="postcode")),
                ("town", models.CharField(blank=True, max_length=100, verbose_name="town")),
                ("province", models.CharField(blank=True, max_length=100, verbose_name="province")),
                ("country", models.CharField(blank=True, max_length=2, verbose_name="country")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("applicant", "Applicant"),
                            ("admitted", "Admitted"),
                            ("refused", "Refused"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="applicant",
                        max_length=12,
                        verbose_name="status",
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        blank=True,
                        choices=agents.models.register.languages,
                        max_length=10,
                        verbose_name="preferred language",
                    ),
                ),
                ("lei", models.CharField(blank=True, max_length=20, verbose_name="LEI")),
                ("acer_code", models.CharField(blank=True, max_length=12, verbose_name="ACER code")),
                ("iban", models.CharField(blank=True, max_length=34, verbose_name="IBAN")),
                ("invoicing_address", models.CharField(blank=True, max_length=200, verbose_name="invoicing address")),
                ("invoicing_postcode", models.CharField(blank=True, max_length=12, verbose_name="invoicing postcode")),
                ("invoicing_town", models.CharField(blank=True, max_length=100, verbose_name="invoicing town")),
                ("invoicing_province", models.CharField(blank=True, max_length=100, verbose_name="invoicing province")),
                ("invoicing_email", models.EmailField(blank=True, max_length=254, verbose_name="invoicing email")),
            ],
            options={
                "verbose_name": "agent",
                "verbose_name_plural": "agents",
                "ordering": ["name", "eic"],
                "permissions": [
                    ("admit_agent", "Can admit an applicant"),
                    ("take_over_agent", "Can take over admitted agents from an earlier register"),
                ],
                "default_permissions": ["view", "add", "change"],
            },
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, max_length=60, verbose_name="purpose")),
                ("hint", models.CharField(max_length=12, verbose_name="begins with")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("scopes", models.JSONField(verbose_name="rights")),
                ("issued_at", models.DateTimeField(verbose_name="issued")),
                ("expires_at", models.DateTimeField(verbose_name="expires")),
                ("revoked_at", models.DateTimeField(blank=True, null=True, verbose_name="revoked")),
            ],
            options={
                "verbose_name": "API token",
                "verbose_name_plural": "API tokens",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="Application",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segments", models.JSONField(verbose_name="segments")),
                ("contact_name", models.CharField(blank=True, max_length=150, verbose_name="contact")),
                ("contact_email", models.EmailField(blank=True, max_length=254, verbose_name="contact’s email")),
                (
                    "status",
                    models.CharField(
                        choices=[("open", "Open"), ("admitted", "Admitted"), ("refused", "Refused")],
                        default="open",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("awaits_applicant", models.BooleanField(default=False, verbose_name="waits for the applicant")),
                ("opened_at", models.DateTimeField(verbose_name="opened")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="decided")),
                ("effective_on", models.DateField(null=True, verbose_name="effective date")),
                ("refusal_reason", models.TextField(blank=True, verbose_name="reason for refusal")),
            ],
            options={
                "verbose_name": "application",
                "verbose_name_plural": "applications",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("powers", "Powers of attorney"),
                            ("contract", "Signed adhesion contract"),
                            ("other", "Another document"),
                        ],
                        max_length=12,
                    ),
                ),
                ("covers", models.JSONField()),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Authorisation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("eic", models.CharField(db_index=True, max_length=16, verbose_name="EIC")),
                (
                    "level",
                    models.CharField(
                        choices=[("none", "Not authorised"), ("partial", "Partial: no sales"), ("total", "Authorised")],
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="up to")),
                ("scope", models.CharField(max_length=20, verbose_name="balancing area")),
            ],
            options={
                "verbose_name": "authorisation",
                "verbose_name_plural": "authorisations",
                "ordering": ["eic", "scope", "valid_from"],
                "abstract": False,
                "default_permissions": ["view", "import"],
            },
        ),
        migrations.CreateModel(
            name="CcpStatus",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("eic", models.CharField(db_index=True, max_length=16, verbose_name="EIC")),
                (
                    "level",
                    models.CharField(
                        choices=[("none", "Not authorised"), ("partial", "Partial: no sales"), ("total", "Authorised")],
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="up to")),
                ("scope", models.CharField(max_length=20, verbose_name="segment")),
            ],
            options={
                "verbose_name": "status at the CCP",
                "verbose_name_plural": "statuses at the CCP",
                "ordering": ["eic", "scope", "valid_from"],
                "abstract": False,
                "default_permissions": ["view", "import"],
            },
        ),
        migrations.CreateModel(
            name="ClientCertificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("serial", models.CharField(max_length=40, unique=True, verbose_name="serial number")),
                ("fingerprint", models.CharField(max_length=64, unique=True, verbose_name="SHA-256 fingerprint")),
                ("issued_at", models.DateTimeField(verbose_name="issued at")),
                ("expires_at", models.DateTimeField(verbose_name="expires at")),
                ("last_used_at", models.DateTimeField(null=True, verbose_name="last sign-in")),
                ("revoked_at", models.DateTimeField(null=True, verbose_name="revoked at")),
                (
                    "reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("compromised", "Lost, or known to someone else"),
                            ("powers_revoked", "The holder's powers were revoked"),
                            ("superseded", "Replaced by another"),
                            ("not_needed", "No longer needed"),
                        ],
                        max_length=20,
                        verbose_name="reason",
                    ),
                ),
                ("warned_days", models.PositiveSmallIntegerField(null=True)),
            ],
            options={
                "verbose_name": "certificate",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="Confirmation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "item",
                    models.CharField(
                        choices=[
                            ("gas_market", "Agent of the organised gas market"),
                            ("accredited", "Accredited party in the gas system"),
                            ("clearing", "Clearing capacity at the CCP"),
                            ("powers", "Powers of attorney"),
                            ("contract", "Signed adhesion contract"),
                        ],
                        max_length=12,
                    ),
                ),
                ("covers", models.JSONField()),
                ("evidence", models.CharField(blank=True, max_length=200)),
                ("confirmed_at", models.DateTimeField()),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="Contact",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("general", "General contact"),
                            ("trading", "Trading contact"),
                            ("finance", "Finance contact"),
                        ],
                        max_length=10,
                        verbose_name="purpose",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=150, verbose_name="name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("phone", models.CharField(blank=True, max_length=30, verbose_name="telephone")),
            ],
            options={
                "verbose_name": "contact",
                "verbose_name_plural": "contacts",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="DataChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fields", models.JSONField(verbose_name="fields")),
                ("old", models.JSONField(default=dict)),
                ("new", models.JSONField(default=dict)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("made", "In effect"),
                            ("declined", "Declined"),
                            ("cancelled", "Taken back"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("entered_at", models.DateTimeField(verbose_name="entered")),
                ("note", models.TextField(blank=True, verbose_name="agent's note")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="decided")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
            ],
            options={
                "verbose_name": "change of data",
                "verbose_name_plural": "changes of data",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Disqualification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("withdrawal", "Withdrawal from a segment"),
                            ("accreditation", "Suspension as an accredited party, or no contract in force"),
                            ("authorisation", "Loss of authorisation in a balancing area"),
                            ("guarantees", "Breach in the maintenance of guarantees"),
                            ("ccp", "Disqualification by the CCP"),
                            ("unpaid_invoices", "Unpaid invoices"),
                        ],
                        max_length=20,
                        verbose_name="cause",
                    ),
                ),
                ("segments", models.JSONField(default=list, verbose_name="segments")),
                ("places", models.JSONField(default=list, verbose_name="balancing areas")),
                ("sales_only", models.BooleanField(default=False, verbose_name="sales only")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("reason", models.TextField(verbose_name="grounds")),
                ("parties", models.JSONField(default=list, verbose_name="parties told")),
                ("key", models.CharField(blank=True, max_length=100)),
                ("enforced", models.BooleanField(default=False)),
                ("imposed_at", models.DateTimeField(verbose_name="imposed at")),
                ("lifted_at", models.DateTimeField(blank=True, null=True, verbose_name="lifted at")),
                ("lift_reason", models.TextField(blank=True, verbose_name="lifted because")),
            ],
            options={
                "verbose_name": "disqualification",
                "verbose_name_plural": "disqualifications",
                "permissions": [("disqualify_agent", "Can disqualify an agent, and lift a disqualification")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="FileSender",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[("authorisations", "Technical manager"), ("ccp_status", "CCP")],
                        max_length=20,
                        verbose_name="sends as",
                    ),
                ),
                ("scopes", models.JSONField()),
                ("hint", models.CharField(max_length=8, verbose_name="token begins with")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField(verbose_name="expires")),
                ("revoked_at", models.DateTimeField(blank=True, null=True, verbose_name="revoked")),
            ],
            options={
                "verbose_name": "sender",
                "verbose_name_plural": "senders",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="Intermediary",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("broker", "Broker"),
                            ("entity", "Representative entity"),
                            ("agent", "Representing agent"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="legal name")),
                ("eic", models.CharField(max_length=16, unique=True, verbose_name="EIC")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
            ],
            options={
                "verbose_name": "representative or broker",
                "verbose_name_plural": "representatives and brokers",
                "ordering": ["name", "eic"],
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="LinkRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("source", models.CharField(max_length=64)),
                ("email", models.EmailField(max_length=254)),
                ("requested_at", models.DateTimeField(db_index=True)),
                ("form", models.JSONField(default=dict)),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="ListInUse",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("authorisations", "Technical manager"), ("ccp_status", "CCP")], max_length=20
                    ),
                ),
                ("scope", models.CharField(max_length=20)),
                ("in_use_from", models.DateField()),
                ("listed_for", models.DateField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="MaintenanceNotice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("starts_at", models.DateTimeField(verbose_name="starts at")),
                ("ends_at", models.DateTimeField(db_index=True, verbose_name="ends at")),
                ("work", models.TextField(verbose_name="work to be done")),
                ("announced_at", models.DateTimeField(verbose_name="announced at")),
                ("called_off_at", models.DateTimeField(null=True, verbose_name="called off at")),
            ],
            options={
                "verbose_name": "maintenance notice",
                "verbose_name_plural": "maintenance notices",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("roles", models.JSONField(default=list, verbose_name="roles")),
            ],
            options={
                "verbose_name": "agent's user",
                "verbose_name_plural": "agents' users",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="Message",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "topic",
                    models.CharField(
                        choices=[
                            ("market", "Market"),
                            ("orders", "Orders and trades"),
                            ("maintenance", "Maintenance"),
                            ("account", "Your company"),
                            ("standing", "Right to trade"),
                            ("invoices", "Fees and invoices"),
                        ],
                        max_length=12,
                        verbose_name="topic",
                    ),
                ),
                ("sent_at", models.DateTimeField(db_index=True, verbose_name="sent at")),
                ("template", models.TextField()),
                ("facts", models.JSONField(default=dict)),
            ],
            options={
                "verbose_name": "message",
                "verbose_name_plural": "messages",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="MessageReceipt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="NoticeAddress",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "party",
                    models.CharField(
                        choices=[
                            ("regulator", "Regulator"),
                            ("ccp", "CCP"),
                            ("technical_manager", "Technical managers"),
                        ],
                        max_length=20,
                        verbose_name="party",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("email", models.EmailField(max_length=254, verbose_name="email")),
            ],
            options={
                "verbose_name": "address for disqualification notices",
                "verbose_name_plural": "addresses for disqualification notices",
                "ordering": ["party", "name"],
            },
        ),
        migrations.CreateModel(
            name="Portfolio",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=40, verbose_name="name")),
            ],
            options={
                "verbose_name": "portfolio",
                "verbose_name_plural": "portfolios",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="Power",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField(verbose_name="first day")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("revoked_at", models.DateTimeField(blank=True, null=True, verbose_name="revoked")),
            ],
            options={
                "verbose_name": "power",
                "verbose_name_plural": "powers",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="RateLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "orders_per_second",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty: the default. 0: no limit.",
                        null=True,
                        verbose_name="orders a second",
                    ),
                ),
                (
                    "reads_per_second",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty: the default. 0: no limit. Each open trading screen takes four.",
                        null=True,
                        verbose_name="reads a second",
                    ),
                ),
            ],
            options={
                "verbose_name": "rate limit",
                "verbose_name_plural": "rate limits",
                "default_permissions": ["view", "add", "change"],
            },
        ),
        migrations.CreateModel(
            name="ReceivedFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("authorisations", "Technical manager"), ("ccp_status", "CCP")],
                        max_length=20,
                        verbose_name="from",
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("upload", "Upload"),
                            ("command", "Command line"),
                            ("api", "API"),
                            ("folder", "Watched folder"),
                        ],
                        max_length=8,
                        verbose_name="came by",
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="file")),
                ("received_at", models.DateTimeField(db_index=True, verbose_name="received")),
                ("accepted", models.BooleanField(verbose_name="accepted")),
                ("outcome", models.TextField(verbose_name="outcome")),
                ("content", models.BinaryField()),
                ("arrival", models.CharField(blank=True, db_index=True, max_length=64)),
            ],
            options={
                "verbose_name": "received file",
                "verbose_name_plural": "received files",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="RegistrationPayment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segments", models.JSONField()),
                ("amount", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="amount")),
                ("paid_on", models.DateField(verbose_name="paid on")),
                ("bank_reference", models.CharField(blank=True, max_length=140, verbose_name="bank reference")),
            ],
            options={
                "default_permissions": ["add"],
            },
        ),
        migrations.CreateModel(
            name="Remark",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("from_staff", models.BooleanField()),
                ("text", models.TextField()),
                ("written_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["pk"],
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="Retention",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("ended_on", models.DateField(verbose_name="relationship ended")),
                ("erase_on", models.DateField(verbose_name="to be erased on")),
                ("postponed_for", models.CharField(blank=True, max_length=200, verbose_name="postponed for")),
                ("blocked", models.JSONField(default=dict)),
                ("erased_at", models.DateTimeField(null=True, verbose_name="erased")),
            ],
            options={
                "verbose_name": "blocked personal data",
                "verbose_name_plural": "blocked personal data",
                "permissions": [("export_personal_data", "Can export personal data, blocked data too")],
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="SegmentAdmission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("admitted_on", models.DateField(blank=True, null=True, verbose_name="admitted on")),
                ("withdrawn_on", models.DateField(blank=True, null=True, verbose_name="withdrawn on")),
            ],
            options={
                "verbose_name": "segment",
                "verbose_name_plural": "segments",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="SupportingDocument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=100, verbose_name="what it is")),
            ],
            options={
                "verbose_name": "document",
                "verbose_name_plural": "documents",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segments", models.JSONField(verbose_name="segments")),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("request", "The agent’s request"),
                            ("entitlement", "No longer entitled to operate"),
                            ("fee_review", "Rejected fee review"),
                        ],
                        max_length=12,
                        verbose_name="ground",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("under_way", "Under way"),
                            ("done", "In effect"),
                            ("called_off", "Called off"),
                        ],
                        default="waiting",
                        max_length=12,
                        verbose_name="status",
                    ),
                ),
                ("effective_on", models.DateField(verbose_name="effective date")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                ("from_portal", models.BooleanField(default=False, verbose_name="asked in the portal")),
                ("entered_at", models.DateTimeField(verbose_name="entered")),
                ("began_at", models.DateTimeField(null=True, verbose_name="trading suspended")),
                ("delayed", models.BooleanField(default=False, verbose_name="delayed")),
                ("closed_at", models.DateTimeField(null=True, verbose_name="closed")),
                ("reason", models.TextField(blank=True, verbose_name="why it was called off")),
            ],
            options={
                "verbose_name": "withdrawal",
                "verbose_name_plural": "withdrawals",
                "default_permissions": ["view", "change"],
            },
        ),
    ]
