from decimal import Decimal

import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import common.fields
import reporting.remit.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("agents", "0002_initial"),
        ("common", "0001_initial"),
        ("products", "0001_initial"),
        ("trading", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="AssistanceNumber",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.CharField(max_length=80, verbose_name="what it is for")),
                (
                    "number",
                    models.CharField(
                        max_length=30,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^\\+[1-9]( ?[0-9]){6,14}\\Z", "Write + and the country code, then digits and spaces."
                            )
                        ],
                        verbose_name="telephone",
                    ),
                ),
                (
                    "note",
                    models.CharField(
                        blank=True, help_text="Such as its hours or languages.", max_length=200, verbose_name="note"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField(default=1, verbose_name="place in the list")),
            ],
            options={
                "verbose_name": "assistance number",
                "verbose_name_plural": "assistance numbers",
                "ordering": ["position", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Examination",
            fields=[
                (
                    "session",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="examination",
                        serialize=False,
                        to="trading.session",
                    ),
                ),
                ("at", models.DateTimeField()),
                ("failure", models.TextField(blank=True)),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="MarketDocument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("rules", "Rules"), ("instruction", "Instructions"), ("guide", "Guides")],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("title", models.CharField(max_length=150, unique=True, verbose_name="title")),
            ],
            options={
                "verbose_name": "rule or guide",
                "verbose_name_plural": "rules and guides",
                "ordering": ["title"],
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="MarketPlace",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "venue",
                    models.CharField(
                        choices=reporting.remit.models.venue_choices, max_length=20, unique=True, verbose_name="venue"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="The MIC, ACER code or LEI by which ACER lists this market place.",
                        max_length=20,
                        verbose_name="code",
                    ),
                ),
            ],
            options={
                "verbose_name": "market place",
                "verbose_name_plural": "market places",
                "ordering": ["venue"],
                "default_permissions": ["view", "add", "change"],
            },
        ),
        migrations.CreateModel(
            name="QuoteMark",
            fields=[
                (
                    "book",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="quote_mark",
                        serialize=False,
                        to="trading.book",
                    ),
                ),
                ("sequence", models.BigIntegerField(default=0)),
                ("hash", models.CharField(default="", max_length=64)),
                ("session_sequence", models.BigIntegerField(default=0)),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="RemitDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(unique=True, verbose_name="day")),
                ("due_on", models.DateField(verbose_name="due on")),
                ("wanted", models.BooleanField(default=True, verbose_name="wanted")),
                ("not_before", models.DateTimeField(null=True, verbose_name="not before")),
                ("error", models.TextField(blank=True, verbose_name="error")),
                ("version", models.PositiveIntegerField(default=0, verbose_name="version")),
                ("written_at", models.DateTimeField(null=True, verbose_name="written")),
                ("last_trade", models.BigIntegerField(default=0, verbose_name="last trade")),
                ("held_back", models.PositiveIntegerField(default=0, verbose_name="records held back")),
                ("problems", models.JSONField(default=list, verbose_name="problems")),
            ],
            options={
                "verbose_name": "REMIT day",
                "verbose_name_plural": "REMIT register",
                "permissions": [("report_remitday", "Can record REMIT receipts and write a day again")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="YearlyFiles",
            fields=[
                ("year", models.PositiveSmallIntegerField(primary_key=True, serialize=False)),
                ("stamp", models.CharField(max_length=64)),
                ("digest", models.CharField(max_length=64)),
                ("prepared_at", models.DateTimeField()),
                ("last_day", models.DateField()),
                ("has_own_sessions", models.BooleanField()),
                ("publishers", models.JSONField()),
                ("xlsx", models.BinaryField()),
                ("csv", models.BinaryField()),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="BookHistory",
            fields=[],
            options={
                "verbose_name": "book history",
                "verbose_name_plural": "book history",
                "proxy": True,
                "default_permissions": ["view"],
                "indexes": [],
                "constraints": [],
            },
            bases=("trading.session",),
        ),
        migrations.CreateModel(
            name="Case",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("suspicion", models.TextField(verbose_name="grounds for suspicion")),
                ("day", models.DateField(null=True, verbose_name="trading day")),
                ("agents", models.ManyToManyField(related_name="+", to="agents.agent", verbose_name="agents")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
            ],
            options={
                "verbose_name": "case",
                "verbose_name_plural": "cases",
                "permissions": [("investigate_case", "Can open, investigate and decide cases, and dismiss alerts")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="CaseDecision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("report", "Report to the authority"),
                            ("unfounded", "Close: no reasonable suspicion"),
                        ],
                        max_length=10,
                        verbose_name="decision",
                    ),
                ),
                ("reasons", models.TextField(verbose_name="reasons")),
                ("authority", models.CharField(blank=True, max_length=200, verbose_name="authority")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
                    ),
                ),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="decision", to="reporting.case"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="CaseDocument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                ("description", models.CharField(max_length=200, verbose_name="description")),
                ("name", models.CharField(max_length=150, verbose_name="file")),
                ("content_type", models.CharField(max_length=40)),
                ("sha256", models.CharField(max_length=64)),
                ("content", models.BinaryField()),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="documents", to="reporting.case"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="CaseNote",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                ("text", models.TextField(verbose_name="note")),
                ("in_report", models.BooleanField(verbose_name="in the report")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="notes", to="reporting.case"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="CaseReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("content", models.BinaryField()),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="reporting.case"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="CaseSubmission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                ("sent_on", models.DateField(verbose_name="sent on")),
                ("receipt", models.CharField(blank=True, max_length=200, verbose_name="the authority's reference")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
                    ),
                ),
                (
                    "case",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="submission", to="reporting.case"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="DeliveryPoint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "commodity",
                    models.CharField(
                        choices=[("gas", "Gas"), ("power", "Power")], max_length=5, verbose_name="commodity"
                    ),
                ),
                ("place", models.CharField(max_length=20, verbose_name="place of delivery")),
                (
                    "eic",
                    models.CharField(
                        help_text="From ACER's list of accepted delivery points.", max_length=16, verbose_name="EIC"
                    ),
                ),
            ],
            options={
                "verbose_name": "delivery point",
                "verbose_name_plural": "delivery points",
                "ordering": ["commodity", "place"],
                "default_permissions": ["view", "add", "change"],
                "constraints": [models.UniqueConstraint(fields=("commodity", "place"), name="one_eic_for_a_place")],
            },
        ),
        migrations.CreateModel(
            name="Extraction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("supervisor", models.CharField(max_length=100, verbose_name="supervisor")),
                ("reference", models.CharField(max_length=100, verbose_name="reference of the request")),
                ("first_day", models.DateField(verbose_name="first day")),
                ("last_day", models.DateField(verbose_name="last day")),
                ("asked_at", models.DateTimeField(verbose_name="asked at")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Being made"),
                            ("ready", "Ready"),
                            ("failed", "Failed"),
                        ],
                        default="waiting",
                        max_length=7,
                        verbose_name="state",
                    ),
                ),
                ("percent", models.PositiveSmallIntegerField(default=0, verbose_name="percent")),
                ("attempt", models.PositiveSmallIntegerField(default=0, verbose_name="attempt")),
                ("alive_at", models.DateTimeField(null=True, verbose_name="last progress")),
                ("error", models.TextField(blank=True, verbose_name="error")),
                ("made_at", models.DateTimeField(null=True, verbose_name="made at")),
                ("stored_as", models.CharField(blank=True, max_length=100, verbose_name="stored as")),
                ("size", models.PositiveBigIntegerField(default=0, verbose_name="size")),
                ("sha256", models.CharField(blank=True, max_length=64, verbose_name="SHA-256")),
                ("rows", models.JSONField(default=dict, verbose_name="rows")),
                (
                    "asked_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="asked by",
                    ),
                ),
            ],
            options={
                "verbose_name": "extraction for a supervisor",
                "verbose_name_plural": "extractions for supervisors",
                "permissions": [("make_extraction", "Can make and download extractions for supervisors")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="ExtractionDownload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="downloaded at")),
                (
                    "extraction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="downloads", to="reporting.extraction"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "verbose_name": "download",
                "verbose_name_plural": "downloads",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="MailedReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("venue", models.CharField(max_length=20)),
                ("day", models.DateField()),
                ("last_price_id", models.BigIntegerField()),
            ],
            options={
                "default_permissions": (),
                "constraints": [models.UniqueConstraint(fields=("venue", "day"), name="mailed_report_is_unique")],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                ("text", models.TextField(verbose_name="text")),
                ("published_at", models.DateTimeField(db_index=True, verbose_name="published at")),
                ("withdrawn_at", models.DateTimeField(null=True, verbose_name="withdrawn at")),
                (
                    "message",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="agents.message"
                    ),
                ),
            ],
            options={
                "verbose_name": "market notice",
                "verbose_name_plural": "market notices",
                "ordering": ["-published_at", "-pk"],
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="RemitFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="file")),
                ("stored_as", models.CharField(max_length=100)),
                ("sha256", models.CharField(max_length=64, verbose_name="SHA-256")),
                ("orders", models.PositiveIntegerField(verbose_name="order records")),
                ("trades", models.PositiveIntegerField(verbose_name="trade records")),
                ("replaced", models.BooleanField(default=False)),
                (
                    "receipt",
                    models.CharField(
                        blank=True,
                        choices=[("accepted", "Accepted"), ("rejected", "Rejected")],
                        max_length=8,
                        verbose_name="receipt",
                    ),
                ),
                (
                    "receipt_reference",
                    models.CharField(blank=True, max_length=100, verbose_name="reference of the receipt"),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("recorded_at", models.DateTimeField(null=True, verbose_name="recorded at")),
                (
                    "day",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="files",
                        to="reporting.remitday",
                        verbose_name="day",
                    ),
                ),
                (
                    "message",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="common.outboxmessage"
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "REMIT file",
                "verbose_name_plural": "REMIT files",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="RemitIdentity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        help_text="The ACER code, LEI or EIC of the company that sends the reports.",
                        max_length=20,
                        verbose_name="code",
                    ),
                ),
                (
                    "reports_imported",
                    models.BooleanField(
                        default=True,
                        help_text="Clear this if the platform that made them reports them, or ACER will have them twice.",
                        verbose_name="report imported trades",
                    ),
                ),
            ],
            options={
                "verbose_name": "reporting entity",
                "verbose_name_plural": "reporting entity",
                "default_permissions": ["view", "add", "change"],
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_reporting_entity")],
            },
        ),
        migrations.CreateModel(
            name="SupervisionEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(db_index=True, verbose_name="market time")),
                ("action", models.CharField(max_length=80, verbose_name="action")),
                ("subject_type", models.CharField(max_length=80, verbose_name="kind of record")),
                ("subject_id", models.CharField(max_length=40, verbose_name="record id")),
                ("subject_name", models.CharField(max_length=200, verbose_name="record")),
                ("details", models.TextField(verbose_name="details")),
                ("hash", models.CharField(max_length=64, verbose_name="hash")),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "verbose_name": "entry of the supervision's trail",
                "verbose_name_plural": "supervision's trail",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="SurveillanceAlert",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "detector",
                    models.CharField(
                        choices=[
                            ("linked", "Trades between linked agents"),
                            ("round_trip", "Round trip"),
                            ("withdrawal", "Large order withdrawn after a trade"),
                            ("last_price", "Trades that moved the last price"),
                            ("otc_price", "OTC price far from the book"),
                            ("order_ratio", "Extreme ratio of orders to trades"),
                        ],
                        max_length=12,
                        verbose_name="pattern",
                    ),
                ),
                ("day", models.DateField(db_index=True, verbose_name="trading day")),
                ("key", models.CharField(max_length=80, verbose_name="key")),
                ("at", models.DateTimeField(verbose_name="time of the event")),
                ("raised_at", models.DateTimeField(verbose_name="raised at")),
                ("evidence", models.JSONField(verbose_name="evidence")),
                ("thresholds", models.JSONField(verbose_name="thresholds")),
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
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "other_agent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="other agent",
                    ),
                ),
            ],
            options={
                "verbose_name": "surveillance alert",
                "verbose_name_plural": "surveillance alerts",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="AlertOutcome",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                ("reason", models.TextField(blank=True, verbose_name="reason for dismissing")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="by",
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outcomes",
                        to="reporting.case",
                    ),
                ),
                (
                    "alert",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outcome",
                        to="reporting.surveillancealert",
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="Thresholds",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("set_at", models.DateTimeField(verbose_name="set at")),
                ("reason", models.CharField(max_length=300, verbose_name="reason")),
                (
                    "linked_quantity",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="least quantity between the two in a session",
                    ),
                ),
                (
                    "round_trip_minutes",
                    models.PositiveIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1440),
                        ],
                        verbose_name="most minutes between the two legs",
                    ),
                ),
                (
                    "round_trip_price_percent",
                    common.fields.ExactDecimalField(
                        decimal_places=2,
                        default=Decimal("0.1"),
                        max_digits=18,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0")),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="greatest difference in price (%)",
                    ),
                ),
                (
                    "round_trip_quantity_percent",
                    common.fields.ExactDecimalField(
                        decimal_places=2,
                        default=Decimal("10"),
                        max_digits=18,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0")),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="greatest difference in quantity (%)",
                    ),
                ),
                (
                    "withdrawal_seconds",
                    models.PositiveIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3600),
                        ],
                        verbose_name="most seconds from the trade to the withdrawal",
                    ),
                ),
                (
                    "withdrawal_quantity",
                    models.PositiveIntegerField(
                        default=100,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="least quantity withdrawn",
                    ),
                ),
                (
                    "withdrawal_multiple",
                    common.fields.ExactDecimalField(
                        decimal_places=2,
                        default=Decimal("5"),
                        max_digits=18,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0.01")),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="least multiple of the order that traded",
                    ),
                ),
                (
                    "last_price_minutes",
                    models.PositiveIntegerField(
                        default=60,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1440),
                        ],
                        verbose_name="minutes before the close",
                    ),
                ),
                (
                    "last_price_percent",
                    common.fields.ExactDecimalField(
                        decimal_places=2,
                        default=Decimal("2"),
                        max_digits=18,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0.01")),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="least move of the last price (%)",
                    ),
                ),
                (
                    "last_price_amount",
                    common.fields.ExactDecimalField(
                        decimal_places=2,
                        default=Decimal("0.25"),
                        max_digits=18,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0")),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="least move of the last price (€/MWh)",
                    ),
                ),
                (
                    "otc_price_percent",
                    common.fields.ExactDecimalField(
                        decimal_places=2,
                        default=Decimal("5"),
                        max_digits=18,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0.01")),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="least distance from the book (%)",
                    ),
                ),
                (
                    "otc_price_amount",
                    common.fields.ExactDecimalField(
                        decimal_places=2,
                        default=Decimal("0.50"),
                        max_digits=18,
                        validators=[
                            django.core.validators.MinValueValidator(Decimal("0")),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="least distance from the book (€/MWh)",
                    ),
                ),
                (
                    "order_ratio_orders",
                    models.PositiveIntegerField(
                        default=200,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="least number of orders and modifications",
                    ),
                ),
                (
                    "order_ratio_per_trade",
                    models.PositiveIntegerField(
                        default=100,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="least orders for each trade",
                    ),
                ),
                (
                    "set_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="set by",
                    ),
                ),
            ],
            options={
                "verbose_name": "set of thresholds",
                "verbose_name_plural": "surveillance thresholds",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="TradePublication",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("limited", "All but the volume"),
                            ("full", "Full detail"),
                            ("cancellation", "Cancellation"),
                        ],
                        max_length=12,
                        verbose_name="content",
                    ),
                ),
                ("code", models.CharField(max_length=32, verbose_name="transaction code")),
                ("day", models.DateField(db_index=True, verbose_name="trading day")),
                ("traded_at", models.DateTimeField(verbose_name="traded at")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                ("quantity", models.PositiveIntegerField(null=True, verbose_name="quantity")),
                ("volume_mwh", models.PositiveBigIntegerField(null=True, verbose_name="volume (MWh)")),
                ("flags", models.CharField(blank=True, max_length=30, verbose_name="flags")),
                ("deadline", models.DateTimeField(verbose_name="deadline")),
                ("published_at", models.DateTimeField(db_index=True, verbose_name="published at")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "trade",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publications",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
            ],
            options={
                "verbose_name": "published trade",
                "verbose_name_plural": "published trades",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="WeeklyHoldings",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("day", models.DateField(verbose_name="positions at the close of")),
                ("published_at", models.DateTimeField(verbose_name="published at")),
                ("public_rows", models.JSONField()),
                ("full_rows", models.JSONField()),
                (
                    "message",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="common.outboxmessage"
                    ),
                ),
            ],
            options={
                "verbose_name": "weekly position report",
                "verbose_name_plural": "weekly position reports",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="AgentLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("ground", models.CharField(max_length=200, verbose_name="nature of the link")),
                ("valid_from", models.DateField(verbose_name="first day")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="last day")),
                (
                    "first",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "second",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="linked to",
                    ),
                ),
            ],
            options={
                "verbose_name": "link between agents",
                "verbose_name_plural": "links between agents",
                "default_permissions": ["view", "add", "change"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("first", models.F("second")), _negated=True),
                        name="link_has_two_agents",
                        violation_error_message="Choose two different agents.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("valid_until", None), ("valid_until__gte", models.F("valid_from")), _connector="OR"
                        ),
                        name="link_ends_after_it_begins",
                        violation_error_message="The last day cannot be before the first.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="DocumentVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(verbose_name="version")),
                ("summary", models.TextField(verbose_name="what changes")),
                ("published_at", models.DateTimeField(verbose_name="published at")),
                ("applies_from", models.DateField(verbose_name="applies from")),
                ("short_notice_reason", models.TextField(blank=True, verbose_name="reason for the short notice")),
                (
                    "file",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="common.document",
                        verbose_name="file",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="reporting.marketdocument",
                    ),
                ),
            ],
            options={
                "verbose_name": "version",
                "verbose_name_plural": "versions",
                "ordering": ["-number"],
                "default_permissions": ["view"],
                "constraints": [
                    models.UniqueConstraint(fields=("document", "number"), name="document_version_is_unique")
                ],
            },
        ),
        migrations.CreateModel(
            name="QuotePublication",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("at", models.DateTimeField()),
                ("bids", models.JSONField()),
                ("asks", models.JSONField()),
                ("published_at", models.DateTimeField()),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="products.contract"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
                "indexes": [models.Index(fields=["day", "contract"], name="quotes_by_day")],
            },
        ),
        migrations.CreateModel(
            name="RemitShare",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("orders", models.PositiveIntegerField()),
                ("trades", models.PositiveIntegerField()),
                ("numbers", models.JSONField()),
                (
                    "agent",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="agents.agent"),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="shares", to="reporting.remitfile"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
                "constraints": [models.UniqueConstraint(fields=("file", "agent"), name="one_remit_share_for_an_agent")],
            },
        ),
        migrations.CreateModel(
            name="ReportSubscription",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("venue", models.CharField(max_length=20, verbose_name="venue")),
                ("since", models.DateTimeField(verbose_name="since")),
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
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "verbose_name": "subscription to the daily report",
                "verbose_name_plural": "subscriptions to the daily report",
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(fields=("user", "venue"), name="report_subscription_is_unique")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="surveillancealert",
            constraint=models.UniqueConstraint(
                fields=("contract", "day", "detector", "key"), name="one_alert_for_a_finding"
            ),
        ),
        migrations.AddConstraint(
            model_name="alertoutcome",
            constraint=models.CheckConstraint(
                condition=models.Q(("case", None), ("reason", ""), _negated=True), name="dismissal_has_a_reason"
            ),
        ),
        migrations.AddConstraint(
            model_name="tradepublication",
            constraint=models.UniqueConstraint(fields=("trade", "kind"), name="trade_is_published_once"),
        ),
        migrations.AddConstraint(
            model_name="tradepublication",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("kind", "limited"), _negated=True),
                    models.Q(("quantity", None), ("volume_mwh", None)),
                    _connector="OR",
                ),
                name="limited_publication_has_no_volume",
            ),
        ),
        migrations.AddConstraint(
            model_name="weeklyholdings",
            constraint=models.UniqueConstraint(fields=("segment", "day"), name="one_holdings_report_a_week"),
        ),
    ]
