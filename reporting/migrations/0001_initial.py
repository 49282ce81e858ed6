import django.db.models.deletion
from django.db import migrations, models

import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("common", "0001_initial"),
        ("products", "0001_initial"),
        ("trading", "0001_initial"),
    ]

    operations = [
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
                    ),
                ),
            ],
            options={
                "verbose_name": "published trade",
                "verbose_name_plural": "published trades",
                "default_permissions": ["view"],
                "constraints": [
                    models.UniqueConstraint(fields=("trade", "kind"), name="trade_is_published_once"),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("kind", "limited"), _negated=True),
                            models.Q(("quantity", None), ("volume_mwh", None)),
                            _connector="OR",
                        ),
                        name="limited_publication_has_no_volume",
                    ),
                ],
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
                "constraints": [models.UniqueConstraint(fields=("segment", "day"), name="one_holdings_report_a_week")],
            },
        ),
    ]
