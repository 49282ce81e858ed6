import django.db.models.deletion
from django.db import migrations, models

import common.fields
import products.venues


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("agents", "0001_initial"),
        ("products", "0001_initial"),
    ]

    operations = [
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
            ],
            options={
                "verbose_name": "margin",
                "verbose_name_plural": "margins",
                "abstract": False,
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("quantity", models.BigIntegerField(verbose_name="quantity")),
            ],
            options={
                "verbose_name": "position",
                "verbose_name_plural": "positions",
                "default_permissions": ["view"],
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
            ],
            options={
                "verbose_name": "settlement price",
                "verbose_name_plural": "settlement prices",
                "permissions": [("set_settlementprice", "Can import, override and make final settlement prices")],
                "default_permissions": ["view"],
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
                "default_permissions": ["view"],
                "constraints": [models.UniqueConstraint(fields=("segment", "day"), name="one_clearing_a_day")],
            },
        ),
        migrations.CreateModel(
            name="CascadeLeg",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="day")),
                ("correction", models.BooleanField(default=False, verbose_name="correction")),
                ("quantity", models.BigIntegerField(verbose_name="quantity")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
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
                    "parent",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                        verbose_name="parent",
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
                (
                    "clearing_day",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clearing.clearingday",
                    ),
                ),
            ],
            options={
                "verbose_name": "cascade leg",
                "verbose_name_plural": "cascade legs",
                "abstract": False,
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="day")),
                ("correction", models.BooleanField(default=False, verbose_name="correction")),
                ("gas_day", models.DateField(db_index=True, verbose_name="gas day")),
                ("quantity_mwh", models.BigIntegerField(verbose_name="quantity (MWh)")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                ("value", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="value")),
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
    ]
