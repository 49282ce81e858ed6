import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
from django.conf import settings
from django.db import migrations, models

import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("agents", "0002_initial"),
        ("trading", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ArrearsPolicy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "automatic_penalty",
                    models.BooleanField(default=True, verbose_name="Invoice penalties automatically"),
                ),
                (
                    "automatic_disqualification",
                    models.BooleanField(default=False, verbose_name="Disqualify automatically"),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="BankAccount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("iban", models.CharField(max_length=34, verbose_name="IBAN")),
                ("bic", models.CharField(blank=True, max_length=11, verbose_name="BIC")),
                ("valid_from", models.DateField(unique=True, verbose_name="valid from")),
            ],
            options={
                "verbose_name": "account to be credited",
                "verbose_name_plural": "accounts to be credited",
                "ordering": ["-valid_from"],
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="ComparedMonth",
            fields=[
                ("month", models.DateField(primary_key=True, serialize=False)),
                ("counts", models.JSONField()),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="FeeReview",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=100, verbose_name="title")),
                ("valid_from", models.DateField(verbose_name="valid from")),
                ("published_on", models.DateField(editable=False, null=True, verbose_name="published on")),
            ],
            options={
                "verbose_name": "fee review",
                "verbose_name_plural": "fee reviews",
                "ordering": ["-valid_from", "-pk"],
                "permissions": [("publish_feereview", "Can publish a fee review")],
            },
        ),
        migrations.CreateModel(
            name="Invoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=20, unique=True, verbose_name="number")),
                ("sequence", models.PositiveIntegerField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("monthly", "Monthly fees"),
                            ("registration", "Registration fee"),
                            ("penalty", "Late payment penalty"),
                            ("rectification", "Rectification"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("period_start", models.DateField(db_index=True, verbose_name="period from")),
                ("period_end", models.DateField(verbose_name="period to")),
                ("issue_date", models.DateField(verbose_name="issue date")),
                ("due_date", models.DateField(verbose_name="due date")),
                ("seller_details", models.JSONField()),
                ("buyer_details", models.JSONField()),
                ("iban", models.CharField(max_length=34, verbose_name="IBAN")),
                ("bic", models.CharField(blank=True, max_length=11, verbose_name="BIC")),
                ("language", models.CharField(max_length=2, verbose_name="language")),
                ("net", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="net")),
                ("vat", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="VAT")),
                ("total", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="total")),
                ("reason_code", models.CharField(blank=True, max_length=2, verbose_name="Facturae reason")),
                ("reason", models.CharField(blank=True, max_length=500, verbose_name="reason")),
                ("is_test", models.BooleanField(verbose_name="test")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="invoices",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "corrects",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.invoice",
                        verbose_name="corrects",
                    ),
                ),
                (
                    "original",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rectifications",
                        to="invoicing.invoice",
                    ),
                ),
            ],
            options={
                "verbose_name": "invoice",
                "verbose_name_plural": "invoices",
                "ordering": ["-id"],
                "permissions": [("issue_invoice", "Can issue invoices")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="InvoiceSeries",
            fields=[
                ("code", models.CharField(max_length=10, primary_key=True, serialize=False)),
                ("last_sequence", models.PositiveIntegerField(default=0)),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="LedgerAccount",
            fields=[
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("customers", "Customers"),
                            ("bank", "Bank"),
                            ("unassigned", "Receipts not yet assigned"),
                            ("vat", "Output VAT"),
                            ("registration", "Registration fees"),
                            ("participation", "Participation fees"),
                            ("trading", "Trading fees"),
                            ("otc", "OTC registration fees"),
                            ("agreed", "Agreed items"),
                            ("bank_commission", "Bank commissions"),
                            ("rebate", "Market makers' rebates"),
                            ("penalty", "Late payment penalties"),
                        ],
                        max_length=20,
                        primary_key=True,
                        serialize=False,
                        verbose_name="purpose",
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        max_length=12,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{3,12}\\Z", "An account number has 3 to 12 digits."
                            )
                        ],
                        verbose_name="account number",
                    ),
                ),
            ],
            options={
                "verbose_name": "ledger account",
                "verbose_name_plural": "ledger accounts",
                "permissions": [("export_books", "Can export the book of invoices and the journal")],
                "default_permissions": ["change"],
            },
        ),
        migrations.CreateModel(
            name="Movement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("booked_on", models.DateField(db_index=True, verbose_name="booked on")),
                ("amount", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="amount")),
                ("payer", models.CharField(blank=True, max_length=140, verbose_name="payer or payee")),
                ("payer_account", models.CharField(blank=True, max_length=34, verbose_name="their account")),
                ("text", models.TextField(blank=True, verbose_name="text")),
                ("bank_reference", models.CharField(blank=True, max_length=70, verbose_name="bank’s reference")),
                ("is_return", models.BooleanField(default=False, verbose_name="marked as returned")),
            ],
            options={
                "verbose_name": "bank movement",
                "verbose_name_plural": "bank movements",
                "ordering": ["-booked_on", "-id"],
                "permissions": [("assign_movement", "Can import statements and assign payments")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="SigningCertificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fingerprint", models.CharField(max_length=64, unique=True, verbose_name="SHA-256 fingerprint")),
                ("subject", models.TextField(verbose_name="holder")),
                ("chain_pem", models.TextField(verbose_name="certificate and issuers")),
                ("expires_at", models.DateTimeField(verbose_name="expires at")),
                ("first_seen_at", models.DateTimeField(verbose_name="in use since")),
                ("revoked_at", models.DateTimeField(blank=True, null=True, verbose_name="revoked at")),
            ],
            options={
                "verbose_name": "signing certificate",
                "ordering": ["-first_seen_at", "-pk"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Statement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("account", models.CharField(max_length=34, verbose_name="account")),
                ("first_day", models.DateField(verbose_name="from")),
                ("last_day", models.DateField(verbose_name="to")),
                (
                    "closing_balance",
                    common.fields.ExactDecimalField(
                        decimal_places=2, max_digits=18, null=True, verbose_name="closing balance"
                    ),
                ),
                ("file_name", models.CharField(max_length=255, verbose_name="file")),
                ("layout", models.CharField(max_length=10, verbose_name="format")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("imported_at", models.DateTimeField(verbose_name="imported at")),
            ],
            options={
                "verbose_name": "bank statement",
                "verbose_name_plural": "bank statements",
                "ordering": ["-last_day", "-id"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="VatRate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rate", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="rate (%)")),
                ("valid_from", models.DateField(unique=True, verbose_name="valid from")),
            ],
            options={
                "verbose_name": "VAT rate",
                "verbose_name_plural": "VAT rates",
                "ordering": ["-valid_from"],
                "default_permissions": ["view", "add", "delete"],
            },
        ),
        migrations.CreateModel(
            name="AutomaticIssue",
            fields=[
                ("id", models.PositiveSmallIntegerField(default=1, primary_key=True, serialize=False)),
                ("working_day", models.PositiveSmallIntegerField()),
            ],
            options={
                "default_permissions": [],
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="automatic_issue_is_set_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Fee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("registration", "Registration fee"),
                            ("participation", "Participation fee"),
                            ("trading", "Trading fee"),
                            ("otc", "OTC registration fee"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("family", models.CharField(blank=True, max_length=60, verbose_name="family")),
                ("amount", common.fields.ExactDecimalField(decimal_places=6, max_digits=18, verbose_name="amount")),
                ("valid_from", models.DateField(verbose_name="valid from")),
                ("notified_on", models.DateField(verbose_name="notified on")),
                ("is_announced", models.BooleanField(default=False, editable=False)),
                ("notice_was_ours", models.BooleanField(default=False, editable=False)),
            ],
            options={
                "verbose_name": "fee",
                "verbose_name_plural": "fees",
                "ordering": ["segment", "kind", "family", "valid_from"],
                "permissions": [("import_fee", "Can import fees")],
                "constraints": [
                    models.UniqueConstraint(fields=("kind", "segment", "family", "valid_from"), name="fee_is_unique"),
                    models.CheckConstraint(condition=models.Q(("amount__gte", 0)), name="fee_is_not_negative"),
                ],
            },
        ),
        migrations.CreateModel(
            name="InvoiceFiles",
            fields=[
                (
                    "invoice",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="files",
                        serialize=False,
                        to="invoicing.invoice",
                    ),
                ),
                ("xsig", models.BinaryField()),
                ("pdf", models.BinaryField()),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="InvoiceClaim",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField(verbose_name="claim")),
                ("made_at", models.DateTimeField(verbose_name="made at")),
                (
                    "status",
                    models.CharField(
                        choices=[("waiting", "Waiting for an answer"), ("upheld", "Upheld"), ("rejected", "Rejected")],
                        default="waiting",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("answer", models.TextField(blank=True, verbose_name="answer")),
                ("answered_at", models.DateTimeField(null=True, verbose_name="answered at")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "answered_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="answered by",
                    ),
                ),
                (
                    "invoice",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.invoice",
                        verbose_name="invoice",
                    ),
                ),
                (
                    "made_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="made by",
                    ),
                ),
                (
                    "rectification",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.invoice",
                        verbose_name="rectification",
                    ),
                ),
            ],
            options={
                "verbose_name": "claim on an invoice",
                "verbose_name_plural": "claims on invoices",
                "ordering": ["-id"],
                "permissions": [("answer_invoiceclaim", "Can answer claims on invoices")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="InvoiceLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.PositiveSmallIntegerField(verbose_name="line number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("registration", "Registration fee"),
                            ("participation", "Participation fee"),
                            ("trading", "Trading fee"),
                            ("otc", "OTC registration fee"),
                            ("bank_commission", "Bank commission"),
                            ("agreed", "Agreed item"),
                            ("rebate", "Market maker's rebate"),
                            ("penalty", "Late payment penalty"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("source", models.CharField(blank=True, max_length=40, verbose_name="source")),
                ("description", models.CharField(max_length=500, verbose_name="description")),
                ("quantity", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="quantity")),
                (
                    "unit",
                    models.CharField(
                        choices=[("month", "month"), ("mwh", "MWh"), ("each", "unit")],
                        max_length=10,
                        verbose_name="unit",
                    ),
                ),
                (
                    "unit_price",
                    common.fields.ExactDecimalField(decimal_places=6, max_digits=18, verbose_name="unit price"),
                ),
                ("amount", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="amount")),
                (
                    "regime",
                    models.CharField(
                        choices=[
                            ("mainland", "Mainland Spain and the Balearics"),
                            ("outside_vat_area", "Canaries, Ceuta and Melilla"),
                            ("eu", "Rest of the EU"),
                            ("elsewhere", "Outside the EU"),
                            ("compensation", "Compensation, not subject (art. 78.Tres.1.º)"),
                            ("exempt_financial", "Exempt: financial service (art. 20.Uno.18.º)"),
                            ("exempt_body", "Exempt: diplomatic or international body (art. 22)"),
                            ("exempt_other", "Exempt on another ground"),
                        ],
                        max_length=20,
                        verbose_name="tax regime",
                    ),
                ),
                ("vat_rate", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="VAT rate")),
                (
                    "vat_rounding",
                    common.fields.ExactDecimalField(
                        decimal_places=2, default=0, max_digits=18, verbose_name="VAT rounding"
                    ),
                ),
                (
                    "fee",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.fee",
                        verbose_name="fee",
                    ),
                ),
                (
                    "invoice",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="invoicing.invoice",
                        verbose_name="invoice",
                    ),
                ),
            ],
            options={
                "verbose_name": "invoice line",
                "verbose_name_plural": "invoice lines",
                "ordering": ["position"],
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="BilledSide",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_purchase", models.BooleanField()),
                ("turn", models.PositiveSmallIntegerField(db_default=0)),
                (
                    "trade",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="billed_sides",
                        to="trading.trade",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="sides", to="invoicing.invoiceline"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="InvoiceRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(verbose_name="month")),
                (
                    "step",
                    models.CharField(
                        choices=[("prepare", "Preparing the drafts"), ("issue", "Issuing")],
                        max_length=10,
                        verbose_name="step",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting for a worker"),
                            ("running", "Under way"),
                            ("done", "Done"),
                            ("stopped", "Stopped"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("requested_at", models.DateTimeField(verbose_name="requested at")),
                ("touched_at", models.DateTimeField(null=True, verbose_name="last progress")),
                ("agents_done", models.PositiveIntegerField(default=0, verbose_name="agents done")),
                ("agents_in_all", models.PositiveIntegerField(default=0, verbose_name="agents in all")),
                ("problems", models.JSONField(default=list, verbose_name="problems")),
                (
                    "requested_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="requested by",
                    ),
                ),
                (
                    "reviewed",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.invoicerun",
                        verbose_name="reviewed",
                    ),
                ),
            ],
            options={
                "verbose_name": "monthly run",
                "verbose_name_plural": "monthly runs",
                "ordering": ["-id"],
                "default_permissions": [],
            },
        ),
        migrations.AddField(
            model_name="invoice",
            name="series",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="invoicing.invoiceseries",
            ),
        ),
        migrations.CreateModel(
            name="Allocation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("payment", "Payment"),
                            ("refund", "Refund"),
                            ("credit", "Credit from another invoice"),
                            ("registration", "Registration fee"),
                            ("returned", "Returned"),
                            ("duplicate", "Already entered by hand"),
                            ("set_aside", "Set aside"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("amount", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="amount")),
                ("day", models.DateField(verbose_name="day")),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("made_at", models.DateTimeField(verbose_name="recorded at")),
                (
                    "agent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "made_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "reverses",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reversal",
                        to="invoicing.allocation",
                    ),
                ),
                (
                    "credit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="credit_uses",
                        to="invoicing.invoice",
                        verbose_name="credit of",
                    ),
                ),
                (
                    "invoice",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="allocations",
                        to="invoicing.invoice",
                        verbose_name="invoice",
                    ),
                ),
                (
                    "counterpart",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.movement",
                    ),
                ),
                (
                    "movement",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="allocations",
                        to="invoicing.movement",
                        verbose_name="bank movement",
                    ),
                ),
            ],
            options={
                "verbose_name": "assignment",
                "verbose_name_plural": "assignments",
                "ordering": ["id"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Penalty",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("waived_because", models.CharField(blank=True, max_length=200, verbose_name="waived because")),
                ("decided_on", models.DateField(verbose_name="decided on")),
                (
                    "invoice",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.invoice",
                        verbose_name="invoice",
                    ),
                ),
                (
                    "late_invoice",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="penalty",
                        to="invoicing.invoice",
                        verbose_name="late invoice",
                    ),
                ),
            ],
            options={
                "verbose_name": "penalty",
                "verbose_name_plural": "penalties",
                "permissions": [
                    ("pursue_arrears", "Can decide on penalties and on disqualification for unpaid invoices")
                ],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="PreparedDraft",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("lines", models.JSONField(default=list)),
                ("net", common.fields.ExactDecimalField(decimal_places=2, default=0, max_digits=18)),
                ("vat", common.fields.ExactDecimalField(decimal_places=2, default=0, max_digits=18)),
                ("total", common.fields.ExactDecimalField(decimal_places=2, default=0, max_digits=18)),
                ("problem", models.TextField(blank=True)),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                (
                    "agent",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="agents.agent"),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="drafts",
                        to="invoicing.invoicerun",
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="ProposedCorrection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(verbose_name="month")),
                ("fingerprint", models.CharField(max_length=64)),
                ("sides_to_charge", models.PositiveIntegerField(verbose_name="trades to charge")),
                ("sides_to_credit", models.PositiveIntegerField(verbose_name="trades to credit")),
                ("net", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="net (€)")),
                ("found_at", models.DateTimeField(verbose_name="found at")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("issued", "Issued"),
                            ("dismissed", "Dismissed"),
                            ("lapsed", "No longer needed"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="state",
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=500, verbose_name="reason for dismissal")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="decided by",
                    ),
                ),
                (
                    "invoice",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.invoice",
                        verbose_name="invoice",
                    ),
                ),
                (
                    "issued",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="invoicing.invoice",
                        verbose_name="issued as",
                    ),
                ),
            ],
            options={
                "verbose_name": "proposed correction",
                "verbose_name_plural": "proposed corrections",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="ProposedFee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("registration", "Registration fee"),
                            ("participation", "Participation fee"),
                            ("trading", "Trading fee"),
                            ("otc", "OTC registration fee"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("family", models.CharField(blank=True, max_length=60, verbose_name="family")),
                ("amount", common.fields.ExactDecimalField(decimal_places=6, max_digits=18, verbose_name="amount")),
                (
                    "review",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="invoicing.feereview",
                    ),
                ),
            ],
            options={
                "verbose_name": "new fee",
                "verbose_name_plural": "new fees",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Rebate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_month", models.DateField(verbose_name="first month")),
                ("last_month", models.DateField(blank=True, null=True, verbose_name="last month")),
                (
                    "share",
                    common.fields.ExactDecimalField(
                        decimal_places=2, max_digits=18, verbose_name="share of trading fees (%)"
                    ),
                ),
                (
                    "amount",
                    common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="fixed amount (€)"),
                ),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.makeragreement",
                        verbose_name="agreement",
                    ),
                ),
            ],
            options={
                "verbose_name": "rebate",
                "verbose_name_plural": "rebates",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("step", models.PositiveSmallIntegerField()),
                ("sent_on", models.DateField()),
                (
                    "invoice",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reminders",
                        to="invoicing.invoice",
                    ),
                ),
            ],
            options={
                "ordering": ["step"],
                "default_permissions": [],
            },
        ),
        migrations.AddField(
            model_name="movement",
            name="statement",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="movements",
                to="invoicing.statement",
                verbose_name="bank statement",
            ),
        ),
        migrations.CreateModel(
            name="TaxOverride",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("registration", "Registration fee"),
                            ("participation", "Participation fee"),
                            ("trading", "Trading fee"),
                            ("otc", "OTC registration fee"),
                            ("bank_commission", "Bank commission"),
                            ("agreed", "Agreed item"),
                            ("rebate", "Market maker's rebate"),
                            ("penalty", "Late payment penalty"),
                        ],
                        max_length=20,
                        verbose_name="kind of fee",
                    ),
                ),
                (
                    "regime",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("mainland", "Mainland Spain and the Balearics"),
                            ("outside_vat_area", "Canaries, Ceuta and Melilla"),
                            ("eu", "Rest of the EU"),
                            ("elsewhere", "Outside the EU"),
                            ("compensation", "Compensation, not subject (art. 78.Tres.1.º)"),
                            ("exempt_financial", "Exempt: financial service (art. 20.Uno.18.º)"),
                            ("exempt_body", "Exempt: diplomatic or international body (art. 22)"),
                            ("exempt_other", "Exempt on another ground"),
                        ],
                        max_length=20,
                        verbose_name="tax regime",
                    ),
                ),
                (
                    "rate",
                    common.fields.ExactDecimalField(
                        blank=True, decimal_places=2, max_digits=18, null=True, verbose_name="rate (%)"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="valid from")),
                ("reason", models.CharField(max_length=500, verbose_name="reason")),
                (
                    "agent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
            ],
            options={
                "verbose_name": "tax override",
                "verbose_name_plural": "tax overrides",
                "ordering": ["-valid_from", "-pk"],
                "default_permissions": ["view", "add", "delete"],
            },
        ),
        migrations.CreateModel(
            name="AgreedItem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_month", models.DateField(verbose_name="first month")),
                ("last_month", models.DateField(blank=True, null=True, verbose_name="last month")),
                (
                    "kind",
                    models.CharField(
                        choices=[("agreed", "Agreed item"), ("bank_commission", "Bank commission")],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("description", models.CharField(blank=True, max_length=200, verbose_name="description")),
                ("amount", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="amount (€)")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
            ],
            options={
                "verbose_name": "agreed item",
                "verbose_name_plural": "agreed items",
                "default_permissions": ["view", "change"],
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("amount__gt", 0)), name="agreed_item_is_positive"),
                    models.UniqueConstraint(
                        condition=models.Q(("kind", "bank_commission")),
                        fields=("agent", "first_month"),
                        name="one_bank_commission_a_month",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="FeeRejection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField(verbose_name="fees from")),
                ("rejected_at", models.DateTimeField(verbose_name="rejected at")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "withdrawal",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.withdrawal",
                        verbose_name="withdrawal",
                    ),
                ),
            ],
            options={
                "verbose_name": "rejection of new fees",
                "verbose_name_plural": "rejections of new fees",
                "default_permissions": ["view"],
                "constraints": [models.UniqueConstraint(fields=("agent", "valid_from"), name="fees_are_rejected_once")],
            },
        ),
        migrations.AddConstraint(
            model_name="invoiceline",
            constraint=models.UniqueConstraint(fields=("invoice", "position"), name="line_position_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="billedside",
            constraint=models.UniqueConstraint(fields=("trade", "is_purchase", "turn"), name="side_is_billed_once"),
        ),
        migrations.AddConstraint(
            model_name="invoicerun",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["waiting", "running"])),
                fields=("month",),
                name="one_open_run_a_month",
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.UniqueConstraint(fields=("series", "sequence"), name="invoice_sequence_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.UniqueConstraint(
                condition=models.Q(("kind", "monthly")), fields=("agent", "period_start"), name="month_is_invoiced_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.UniqueConstraint(
                condition=models.Q(("kind", "registration")), fields=("agent",), name="registration_is_invoiced_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("total", django.db.models.expressions.CombinedExpression(models.F("net"), "+", models.F("vat")))
                ),
                name="invoice_adds_up",
            ),
        ),
        migrations.AddConstraint(
            model_name="allocation",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount", 0), _negated=True), name="allocation_moves_money"
            ),
        ),
        migrations.AddConstraint(
            model_name="allocation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("credit", None), ("movement__isnull", False)),
                    models.Q(("credit__isnull", False), ("movement", None)),
                    _connector="OR",
                ),
                name="allocation_has_one_source",
            ),
        ),
        migrations.AddConstraint(
            model_name="prepareddraft",
            constraint=models.UniqueConstraint(fields=("run", "agent"), name="one_draft_for_each_agent"),
        ),
        migrations.AddConstraint(
            model_name="proposedcorrection",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "waiting")), fields=("agent", "month"), name="one_correction_waits_a_month"
            ),
        ),
        migrations.AlterUniqueTogether(
            name="proposedfee",
            unique_together={("review", "kind", "segment", "family")},
        ),
        migrations.AddConstraint(
            model_name="reminder",
            constraint=models.UniqueConstraint(fields=("invoice", "step"), name="reminder_is_sent_once"),
        ),
        migrations.AddConstraint(
            model_name="movement",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount", 0), _negated=True), name="movement_moves_money"
            ),
        ),
        migrations.AddConstraint(
            model_name="taxoverride",
            constraint=models.UniqueConstraint(
                fields=("agent", "kind", "valid_from"), name="agents_tax_override_is_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="taxoverride",
            constraint=models.UniqueConstraint(
                condition=models.Q(("agent", None)), fields=("kind", "valid_from"), name="kinds_tax_override_is_unique"
            ),
        ),
    ]
