import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import common.fields
import products.venues


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("agents", "0002_initial"),
        ("clearing", "0001_initial"),
        ("common", "0001_initial"),
        ("products", "0001_initial"),
        ("trading", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CcpBookMark",
            fields=[
                (
                    "book",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        primary_key=True,
                        related_name="ccp_mark",
                        serialize=False,
                        to="trading.book",
                    ),
                ),
                ("sequence", models.BigIntegerField(default=0)),
                ("last_trade", models.BigIntegerField(default=0)),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="CcpLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=20, unique=True, verbose_name="segment")),
                ("name", models.CharField(max_length=100, verbose_name="CCP")),
                (
                    "route",
                    models.CharField(
                        choices=[("folder", "Folder"), ("https", "Signed HTTPS call")],
                        max_length=6,
                        verbose_name="sent by",
                    ),
                ),
                ("answer_minutes", models.PositiveSmallIntegerField(verbose_name="minutes to acknowledge")),
                ("starts_on", models.DateField(verbose_name="first trading day")),
                ("running", models.BooleanField(default=True, verbose_name="running")),
                ("begun", models.BooleanField(default=False)),
                ("last_number", models.PositiveBigIntegerField(default=0, verbose_name="messages")),
                ("last_otc_trade", models.BigIntegerField(default=0)),
                ("last_cancellation", models.BigIntegerField(default=0)),
            ],
            options={
                "verbose_name": "CCP link",
                "verbose_name_plural": "CCP links",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="CcpSentPrice",
            fields=[
                (
                    "price",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="sent_to_ccp",
                        serialize=False,
                        to="trading.dailyprice",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="OwnClearing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("first_gas_day", models.DateField(verbose_name="first gas day")),
                ("by_operator", models.BooleanField(verbose_name="cleared by the operator")),
                ("set_at", models.DateTimeField(verbose_name="set at")),
            ],
            options={
                "verbose_name": "choice of clearer",
                "verbose_name_plural": "who clears",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="PriceDeadline",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "segment",
                    models.CharField(
                        choices=products.venues.all_segments, max_length=20, unique=True, verbose_name="segment"
                    ),
                ),
                (
                    "final_at",
                    models.TimeField(
                        blank=True,
                        help_text="Market time on the trading day, and never before the close. Empty: only staff make prices final.",
                        null=True,
                        verbose_name="final at",
                    ),
                ),
            ],
            options={
                "verbose_name": "deadline for settlement prices",
                "verbose_name_plural": "deadlines for settlement prices",
            },
        ),
        migrations.CreateModel(
            name="SettlementPeriod",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField(unique=True, verbose_name="first gas day")),
                ("last_day", models.DateField(verbose_name="last gas day")),
                ("closed_at", models.DateTimeField(verbose_name="issued at")),
                ("unbilled_from", models.DateField()),
            ],
            options={
                "verbose_name": "settlement period",
                "verbose_name_plural": "settlement periods",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="ClearingAccount",
            fields=[],
            options={
                "verbose_name": "clearing account",
                "verbose_name_plural": "clearing accounts",
                "proxy": True,
                "default_permissions": ["view"],
                "indexes": [],
                "constraints": [],
            },
            bases=("agents.agent",),
        ),
        migrations.AddField(
            model_name="cascadeleg",
            name="agent",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="cascadeleg",
            name="contract",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="products.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AddField(
            model_name="cascadeleg",
            name="parent",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="products.contract",
                verbose_name="parent",
            ),
        ),
        migrations.AddField(
            model_name="cascadeleg",
            name="portfolio",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="agents.portfolio",
                verbose_name="portfolio",
            ),
        ),
        migrations.AddField(
            model_name="cashstatement",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="agents.agent", verbose_name="agent"
            ),
        ),
        migrations.AddField(
            model_name="cashstatementline",
            name="statement",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="clearing.cashstatement"
            ),
        ),
        migrations.AddField(
            model_name="cashstatementline",
            name="trade",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="cash_lines",
                to="trading.trade",
            ),
        ),
        migrations.CreateModel(
            name="CcpIntervention",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("request", models.CharField(max_length=200, verbose_name="the CCP's request")),
                ("announced", models.BooleanField(verbose_name="announced")),
                ("began_at", models.DateTimeField(verbose_name="began")),
                ("ended_at", models.DateTimeField(null=True, verbose_name="ended")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="the CCP as an agent",
                    ),
                ),
            ],
            options={
                "verbose_name": "intervention of the CCP",
                "verbose_name_plural": "interventions of the CCP",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="CcpMessage",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveBigIntegerField(verbose_name="number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("agents", "All agents"),
                            ("admissions", "Admissions"),
                            ("withdrawals", "Withdrawals"),
                            ("trades", "Trades"),
                            ("cancellations", "Cancellations"),
                            ("last_prices", "Last prices"),
                        ],
                        max_length=15,
                        verbose_name="holds",
                    ),
                ),
                ("count", models.PositiveIntegerField(verbose_name="items")),
                ("written_at", models.DateTimeField(verbose_name="written")),
                ("body", models.TextField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Not acknowledged"),
                            ("accepted", "Accepted"),
                            ("refused", "Refused"),
                            ("closed", "Settled by hand"),
                        ],
                        db_index=True,
                        default="open",
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                ("answered_at", models.DateTimeField(null=True, verbose_name="answered")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "delivery",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="common.outboxmessage"
                    ),
                ),
                (
                    "link",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="messages",
                        to="clearing.ccplink",
                        verbose_name="segment",
                    ),
                ),
            ],
            options={
                "verbose_name": "message to the CCP",
                "verbose_name_plural": "messages to the CCP",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="CcpReconciliation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="trading day")),
                ("compared_at", models.DateTimeField(verbose_name="compared")),
                ("ours", models.PositiveIntegerField(verbose_name="trades here")),
                ("theirs", models.PositiveIntegerField(verbose_name="trades at the CCP")),
                ("differing", models.PositiveIntegerField(verbose_name="differences")),
                ("digest", models.CharField(max_length=64)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("agreed", "Agrees"),
                            ("differs", "Differs"),
                            ("replaced", "Replaced by a later list"),
                            ("closed", "Settled by hand"),
                        ],
                        db_index=True,
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                ("resent_at", models.DateTimeField(null=True, verbose_name="sent again")),
                ("note", models.TextField(blank=True, verbose_name="how it was settled")),
                (
                    "link",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reconciliations",
                        to="clearing.ccplink",
                        verbose_name="segment",
                    ),
                ),
            ],
            options={
                "verbose_name": "reconciliation",
                "verbose_name_plural": "reconciliations with the CCP",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="CcpDifference",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=64, verbose_name="trade id")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("missing", "The CCP lacks it"),
                            ("terms", "Other terms"),
                            ("cancelled", "Cancelled here"),
                            ("unknown", "No such trade that day"),
                        ],
                        max_length=9,
                        verbose_name="difference",
                    ),
                ),
                ("ours", models.TextField(blank=True, verbose_name="here")),
                ("theirs", models.TextField(blank=True, verbose_name="at the CCP")),
                (
                    "reconciliation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="differences",
                        to="clearing.ccpreconciliation",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="ClearingDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "segment",
                    models.CharField(choices=products.venues.all_segments, max_length=20, verbose_name="segment"),
                ),
                ("day", models.DateField(verbose_name="day")),
                ("last_outside_trade", models.BigIntegerField()),
                ("last_cancellation", models.BigIntegerField()),
                ("fixings", models.JSONField(default=dict)),
                ("entries_written", models.PositiveIntegerField(default=0)),
                ("cleared_at", models.DateTimeField(null=True, verbose_name="cleared at")),
                ("open_positions", models.PositiveIntegerField(default=0, verbose_name="open positions")),
            ],
            options={
                "verbose_name": "clearing day",
                "verbose_name_plural": "clearing days",
                "permissions": [("enter_index", "Can enter an index price or an imbalance tariff")],
                "default_permissions": ["view"],
                "constraints": [models.UniqueConstraint(fields=("segment", "day"), name="one_clearing_a_day")],
            },
        ),
        migrations.AddField(
            model_name="cascadeleg",
            name="clearing_day",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="clearing.clearingday",
                verbose_name="clearing day",
            ),
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="day")),
                ("correction", models.BooleanField(default=False, verbose_name="correction")),
                ("gas_day", models.DateField(db_index=True, verbose_name="gas day")),
                ("quantity_mwh", models.BigIntegerField(verbose_name="quantity (MWh)")),
                (
                    "price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, null=True, verbose_name="price"),
                ),
                ("value", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="value")),
                (
                    "imbalance",
                    common.fields.ExactDecimalField(
                        decimal_places=3, default=0, max_digits=18, verbose_name="of which imbalance"
                    ),
                ),
                (
                    "agent",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "clearing_day",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clearing.clearingday",
                        verbose_name="clearing day",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.portfolio",
                        verbose_name="portfolio",
                    ),
                ),
            ],
            options={
                "verbose_name": "delivery",
                "verbose_name_plural": "deliveries",
                "abstract": False,
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="EnteredPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="trading day")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("last", "Last price of the session"),
                            ("previous", "Latest known price"),
                            ("parent", "Price of the cascaded contract"),
                            ("trades", "Price of its latest trade"),
                            ("imported", "Imported"),
                            ("staff", "Set by staff"),
                        ],
                        max_length=10,
                        verbose_name="source",
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=255, verbose_name="reason")),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="FinalPrices",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "segment",
                    models.CharField(choices=products.venues.all_segments, max_length=20, verbose_name="segment"),
                ),
                ("day", models.DateField(verbose_name="trading day")),
                ("at", models.DateTimeField(verbose_name="final at")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="Guarantee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("cash", "Cash deposit"),
                            ("bank", "Bank guarantee"),
                            ("insurance", "Surety insurance"),
                        ],
                        default="cash",
                        max_length=9,
                        verbose_name="kind",
                    ),
                ),
                ("reference", models.CharField(max_length=64, verbose_name="reference")),
                (
                    "balance",
                    common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="balance (€)"),
                ),
                ("last_day", models.DateField(blank=True, null=True, verbose_name="last day in force")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="guarantees",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
            ],
            options={
                "verbose_name": "guarantee",
                "verbose_name_plural": "guarantees",
                "permissions": [("record_guarantee", "Can record and release guarantees")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="GuaranteeMovement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("deposit", "Deposit"), ("release", "Release"), ("expiry", "Expiry")],
                        max_length=7,
                        verbose_name="kind",
                    ),
                ),
                ("amount", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="amount (€)")),
                ("at", models.DateTimeField(verbose_name="time")),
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
                    "guarantee",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="movements",
                        to="clearing.guarantee",
                        verbose_name="guarantee",
                    ),
                ),
            ],
            options={
                "verbose_name": "movement",
                "verbose_name_plural": "movements",
                "ordering": ["-pk"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="HolderDeclaration",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("client", models.CharField(blank=True, max_length=20, verbose_name="client's LEI")),
                (
                    "category",
                    models.CharField(
                        choices=[
                            ("investment_firm", "Investment firms or credit institutions"),
                            ("investment_fund", "Investment funds"),
                            ("other_financial", "Other financial institutions"),
                            ("commercial", "Commercial undertakings"),
                            ("emissions_operator", "Operators with obligations under Directive 2003/87/EC"),
                        ],
                        max_length=20,
                        verbose_name="category",
                    ),
                ),
                ("declared_at", models.DateTimeField(verbose_name="declared at")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="participant",
                    ),
                ),
                (
                    "declared_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="declared by",
                    ),
                ),
            ],
            options={
                "verbose_name": "category of a holder",
                "verbose_name_plural": "categories of holders",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="LimitWarning",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "level",
                    models.CharField(choices=[("near", "Near the limit"), ("over", "Over the limit")], max_length=4),
                ),
                ("began_at", models.DateTimeField()),
                ("ended_at", models.DateTimeField(null=True)),
                (
                    "agent",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="agents.agent"),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="products.contract"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="Margin",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="day")),
                ("correction", models.BooleanField(default=False, verbose_name="correction")),
                ("amount", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="amount")),
                (
                    "agent",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "clearing_day",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clearing.clearingday",
                        verbose_name="clearing day",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.portfolio",
                        verbose_name="portfolio",
                    ),
                ),
            ],
            options={
                "verbose_name": "margin",
                "verbose_name_plural": "margins",
                "abstract": False,
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Notification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("place", models.CharField(max_length=20, verbose_name="balancing area")),
                ("gas_day", models.DateField(verbose_name="gas day")),
                ("ccp_segment", models.CharField(blank=True, max_length=20, verbose_name="segment left to the CCP")),
                ("version", models.PositiveSmallIntegerField(verbose_name="version")),
                ("made_at", models.DateTimeField(verbose_name="made at")),
                (
                    "message",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="common.outboxmessage",
                    ),
                ),
            ],
            options={
                "verbose_name": "notification",
                "verbose_name_plural": "notifications",
                "permissions": [("send_notification", "Can send a gas day's notification")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="NotifiedQuantity",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("net_mwh", models.BigIntegerField(verbose_name="net MWh (bought less sold)")),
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
                    "notification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="quantities",
                        to="clearing.notification",
                    ),
                ),
            ],
            options={
                "verbose_name": "notified quantity",
                "verbose_name_plural": "notified quantities",
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("quantity", models.BigIntegerField(verbose_name="quantity")),
                (
                    "unmarked_cost",
                    common.fields.ExactDecimalField(
                        decimal_places=3, default=0, max_digits=18, verbose_name="cost not yet marked to market"
                    ),
                ),
                (
                    "agent",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.portfolio",
                        verbose_name="portfolio",
                    ),
                ),
            ],
            options={
                "verbose_name": "position",
                "verbose_name_plural": "positions",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="PositionReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("day", models.DateField(db_index=True, verbose_name="day")),
                ("version", models.PositiveIntegerField(verbose_name="version")),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("close", "Close of business"),
                            ("trades", "A trade was cancelled or booked late"),
                            ("participant", "Stated by the participant"),
                        ],
                        max_length=12,
                        verbose_name="cause",
                    ),
                ),
                ("made_at", models.DateTimeField(verbose_name="made at")),
                ("open_until", models.DateTimeField(verbose_name="open to correction until")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="participant",
                    ),
                ),
            ],
            options={
                "verbose_name": "position report",
                "verbose_name_plural": "position reports",
                "permissions": [("export_operations", "Can export the record of operations")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="ReductionRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("position", models.IntegerField(verbose_name="net position when asked")),
                ("target", models.PositiveIntegerField(verbose_name="reduce to")),
                ("deadline", models.DateTimeField(verbose_name="deadline")),
                ("reason", models.TextField(verbose_name="reason")),
                ("made_at", models.DateTimeField(verbose_name="made at")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("met", "Met"),
                            ("lapsed", "Lapsed with the end of delivery"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="open",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("closed_at", models.DateTimeField(null=True, verbose_name="closed at")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="participant",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="instrument",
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
            ],
            options={
                "verbose_name": "request to reduce",
                "verbose_name_plural": "requests to reduce",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="ReductionAnswer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                ("text", models.TextField(verbose_name="answer")),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="answers",
                        to="clearing.reductionrequest",
                    ),
                ),
            ],
            options={
                "verbose_name": "answer",
                "verbose_name_plural": "answers",
                "ordering": ["pk"],
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="ReportedDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=20)),
                ("day", models.DateField()),
                ("trades", models.PositiveBigIntegerField()),
                ("last_trade", models.PositiveBigIntegerField()),
            ],
            options={
                "default_permissions": [],
                "constraints": [
                    models.UniqueConstraint(fields=("segment", "day"), name="positions_reported_once_a_day")
                ],
            },
        ),
        migrations.CreateModel(
            name="ReportedPosition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("client", models.CharField(blank=True, max_length=20, verbose_name="client's LEI")),
                ("quantity", models.IntegerField(verbose_name="net quantity")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="positions",
                        to="clearing.positionreport",
                    ),
                ),
            ],
            options={
                "verbose_name": "position",
                "verbose_name_plural": "positions",
                "ordering": ["pk"],
                "default_permissions": [],
            },
        ),
        migrations.AddField(
            model_name="cashstatement",
            name="period",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="statements",
                to="clearing.settlementperiod",
                verbose_name="period",
            ),
        ),
        migrations.CreateModel(
            name="SettlementPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="trading day")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("last", "Last price of the session"),
                            ("previous", "Latest known price"),
                            ("parent", "Price of the cascaded contract"),
                            ("trades", "Price of its latest trade"),
                            ("imported", "Imported"),
                            ("staff", "Set by staff"),
                        ],
                        max_length=10,
                        verbose_name="source",
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=255, verbose_name="reason")),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
            ],
            options={
                "verbose_name": "settlement price",
                "verbose_name_plural": "settlement prices",
                "permissions": [("set_settlementprice", "Can import, override and make final settlement prices")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="StatedPosition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("client", models.CharField(blank=True, max_length=20, verbose_name="client's LEI")),
                ("day", models.DateField(verbose_name="day")),
                ("quantity", models.IntegerField(verbose_name="net quantity")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("stated_at", models.DateTimeField(verbose_name="stated at")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="participant",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "stated_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="stated by",
                    ),
                ),
            ],
            options={
                "verbose_name": "stated position",
                "verbose_name_plural": "stated positions",
                "default_permissions": ["view"],
            },
        ),
        migrations.AddConstraint(
            model_name="cashstatementline",
            constraint=models.UniqueConstraint(fields=("trade", "bought", "reversal"), name="trade_is_settled_once"),
        ),
        migrations.AddConstraint(
            model_name="ccpintervention",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_at", None)), fields=("segment",), name="one_ccp_intervention_at_a_time"
            ),
        ),
        migrations.AddConstraint(
            model_name="ccpmessage",
            constraint=models.UniqueConstraint(fields=("link", "number"), name="ccp_message_number_is_unique"),
        ),
        migrations.AddIndex(
            model_name="cascadeleg",
            index=models.Index(fields=["clearing_day", "agent"], name="cascadeleg_by_day"),
        ),
        migrations.AddIndex(
            model_name="delivery",
            index=models.Index(fields=["clearing_day", "agent"], name="delivery_by_day"),
        ),
        migrations.AddConstraint(
            model_name="enteredprice",
            constraint=models.UniqueConstraint(fields=("day", "contract"), name="one_entered_price_a_day"),
        ),
        migrations.AddConstraint(
            model_name="finalprices",
            constraint=models.UniqueConstraint(fields=("segment", "day"), name="prices_are_final_once"),
        ),
        migrations.AddConstraint(
            model_name="guarantee",
            constraint=models.UniqueConstraint(fields=("agent", "reference"), name="guarantee_is_recorded_once"),
        ),
        migrations.AddConstraint(
            model_name="guarantee",
            constraint=models.CheckConstraint(
                condition=models.Q(("balance__gte", 0)), name="guarantee_is_not_overdrawn"
            ),
        ),
        migrations.AddIndex(
            model_name="margin",
            index=models.Index(fields=["clearing_day", "agent"], name="margin_by_day"),
        ),
        migrations.AddConstraint(
            model_name="notification",
            constraint=models.UniqueConstraint(
                fields=("gas_day", "place", "ccp_segment", "version"), name="notification_version_is_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="notifiedquantity",
            constraint=models.UniqueConstraint(fields=("notification", "agent"), name="agent_is_notified_once"),
        ),
        migrations.AddIndex(
            model_name="position",
            index=models.Index(fields=["agent"], name="positions_by_agent"),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(fields=("contract", "portfolio"), name="one_position_in_a_contract"),
        ),
        migrations.AddConstraint(
            model_name="positionreport",
            constraint=models.UniqueConstraint(
                fields=("agent", "segment", "day", "version"), name="position_report_is_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="reductionrequest",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "open")), fields=("agent", "contract"), name="one_open_request_to_reduce"
            ),
        ),
        migrations.AddConstraint(
            model_name="reportedposition",
            constraint=models.CheckConstraint(
                condition=models.Q(("quantity", 0), _negated=True), name="no_zero_position_is_reported"
            ),
        ),
        migrations.AddConstraint(
            model_name="cashstatement",
            constraint=models.UniqueConstraint(fields=("period", "agent"), name="one_cash_statement_a_period"),
        ),
        migrations.AddIndex(
            model_name="settlementprice",
            index=models.Index(fields=["day"], name="settlement_prices_by_day"),
        ),
        migrations.AddConstraint(
            model_name="settlementprice",
            constraint=models.UniqueConstraint(fields=("contract", "day"), name="one_settlement_price_a_day"),
        ),
    ]
