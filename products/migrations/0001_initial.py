import datetime

from django.db import migrations, models

import common.clock
import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="SegmentSwitch",
            fields=[
                ("segment", models.CharField(max_length=20, primary_key=True, serialize=False, verbose_name="segment")),
                ("is_running", models.BooleanField(verbose_name="running")),
                ("since", models.DateField(default=datetime.date(1, 1, 1), verbose_name="since")),
            ],
            options={
                "verbose_name": "segment",
                "verbose_name_plural": "segments",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="ThresholdSet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("venue", models.CharField(max_length=20, verbose_name="venue")),
                ("family", models.CharField(max_length=60, verbose_name="family")),
                ("code", models.CharField(blank=True, max_length=60, verbose_name="instrument")),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("liquid", models.BooleanField(blank=True, null=True, verbose_name="liquid market")),
                (
                    "pre_trade_lis",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="pre-trade LIS, MWh"),
                ),
                (
                    "post_trade_lis",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="post-trade LIS, MWh"),
                ),
                ("ssti", models.PositiveBigIntegerField(blank=True, null=True, verbose_name="post-trade SSTI, MWh")),
                (
                    "position_limit",
                    models.PositiveBigIntegerField(blank=True, null=True, verbose_name="position limit, MWh"),
                ),
                (
                    "min_price",
                    common.fields.ExactDecimalField(
                        blank=True, decimal_places=3, max_digits=10, null=True, verbose_name="lowest price"
                    ),
                ),
                (
                    "max_price",
                    common.fields.ExactDecimalField(
                        blank=True, decimal_places=3, max_digits=10, null=True, verbose_name="highest price"
                    ),
                ),
                ("min_quantity", models.PositiveIntegerField(blank=True, null=True, verbose_name="smallest quantity")),
                ("max_quantity", models.PositiveIntegerField(blank=True, null=True, verbose_name="largest quantity")),
                ("reason", models.CharField(blank=True, max_length=200, verbose_name="source or reason")),
                ("entered_at", models.DateTimeField(default=common.clock.now, verbose_name="entered at")),
            ],
            options={
                "verbose_name": "set of thresholds",
                "verbose_name_plural": "thresholds and filters",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="AddedFamily",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("venue", models.CharField(max_length=20, verbose_name="venue")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("name", models.CharField(max_length=40, verbose_name="name")),
                (
                    "commodity",
                    models.CharField(
                        choices=[("power", "Electricity"), ("gas", "Gas")], max_length=10, verbose_name="underlying"
                    ),
                ),
                ("place", models.CharField(max_length=20, verbose_name="place of delivery")),
                (
                    "settlement",
                    models.CharField(
                        choices=[("physical", "Physical"), ("financial", "Financial")],
                        max_length=10,
                        verbose_name="settlement",
                    ),
                ),
                ("profile", models.CharField(blank=True, max_length=20, verbose_name="hours")),
                ("tick", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="tick")),
                ("max_quantity", models.PositiveIntegerField(verbose_name="maximum quantity")),
            ],
            options={
                "verbose_name": "added family",
                "verbose_name_plural": "added families",
                "default_permissions": ["view", "add"],
                "constraints": [models.UniqueConstraint(fields=("venue", "name"), name="added_family_is_unique")],
            },
        ),
        migrations.CreateModel(
            name="CalendarChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.CharField(max_length=200, verbose_name="instruction or reason")),
                ("calendar", models.CharField(max_length=20, verbose_name="calendar")),
                ("effective_from", models.DateField(verbose_name="day")),
                ("is_open", models.BooleanField(verbose_name="open")),
            ],
            options={
                "verbose_name": "calendar change",
                "verbose_name_plural": "calendar changes",
                "abstract": False,
                "default_permissions": ["view", "add", "delete"],
                "constraints": [
                    models.UniqueConstraint(fields=("calendar", "effective_from"), name="one_change_for_a_day")
                ],
            },
        ),
        migrations.CreateModel(
            name="Contract",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("venue", models.CharField(max_length=20, verbose_name="venue")),
                ("code", models.CharField(max_length=60, verbose_name="code")),
                ("product", models.CharField(max_length=60, verbose_name="product")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("family", models.CharField(max_length=60, verbose_name="family")),
                ("tenor", models.CharField(max_length=10, verbose_name="tenor")),
                ("place", models.CharField(max_length=20, verbose_name="place of delivery")),
                ("first_delivery", models.DateField(verbose_name="first delivery day")),
                ("last_delivery", models.DateField(verbose_name="last delivery day")),
                ("volume_mwh", models.PositiveIntegerField(verbose_name="MWh for each unit")),
                ("tick", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="tick")),
            ],
            options={
                "verbose_name": "contract",
                "verbose_name_plural": "contracts",
                "default_permissions": ["view"],
                "constraints": [models.UniqueConstraint(fields=("venue", "code"), name="contract_code_is_unique")],
            },
        ),
        migrations.CreateModel(
            name="ExtendedDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.CharField(max_length=200, verbose_name="instruction or reason")),
                ("venue", models.CharField(max_length=20, verbose_name="venue")),
                ("product", models.CharField(blank=True, max_length=60, verbose_name="product")),
                ("gas_day", models.DateField(verbose_name="gas day")),
                ("effective_from", models.DateField(verbose_name="listed from")),
            ],
            options={
                "verbose_name": "extended daily",
                "verbose_name_plural": "extended dailies",
                "abstract": False,
                "default_permissions": ["view", "add", "delete"],
                "constraints": [
                    models.UniqueConstraint(fields=("venue", "product", "gas_day"), name="one_extension_of_a_day")
                ],
            },
        ),
        migrations.CreateModel(
            name="HorizonChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("reason", models.CharField(max_length=200, verbose_name="instruction or reason")),
                ("venue", models.CharField(max_length=20, verbose_name="venue")),
                ("series", models.CharField(max_length=60, verbose_name="product")),
                ("ahead", models.PositiveSmallIntegerField(verbose_name="listed ahead")),
            ],
            options={
                "verbose_name": "listing horizon",
                "verbose_name_plural": "listing horizons",
                "abstract": False,
                "default_permissions": ["view", "add", "delete"],
                "constraints": [
                    models.UniqueConstraint(fields=("venue", "series", "effective_from"), name="one_horizon_from_a_day")
                ],
            },
        ),
        migrations.CreateModel(
            name="Instrument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("venue", models.CharField(max_length=20, verbose_name="venue")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("family", models.CharField(max_length=60, verbose_name="family")),
                ("code", models.CharField(max_length=60, verbose_name="instrument")),
                ("included_on", models.DateField(verbose_name="included on")),
                (
                    "status",
                    models.CharField(
                        choices=[("active", "Active"), ("suspended", "Suspended"), ("excluded", "Excluded")],
                        default="active",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("status_since", models.DateField(verbose_name="since")),
                ("reason", models.CharField(blank=True, max_length=200, verbose_name="reason")),
            ],
            options={
                "verbose_name": "instrument",
                "verbose_name_plural": "instruments",
                "default_permissions": ["view", "add", "change"],
                "constraints": [models.UniqueConstraint(fields=("venue", "code"), name="instrument_is_included_once")],
            },
        ),
        migrations.CreateModel(
            name="LimitChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("reason", models.CharField(max_length=200, verbose_name="instruction or reason")),
                ("venue", models.CharField(max_length=20, verbose_name="venue")),
                ("product", models.CharField(blank=True, max_length=60, verbose_name="product")),
                (
                    "limit",
                    models.CharField(
                        choices=[
                            ("max_quantity", "Maximum quantity"),
                            ("max_price", "Maximum price"),
                            ("min_peak", "Minimum iceberg peak"),
                        ],
                        max_length=20,
                        verbose_name="limit",
                    ),
                ),
                (
                    "value",
                    common.fields.ExactDecimalField(
                        blank=True, decimal_places=3, max_digits=10, null=True, verbose_name="value"
                    ),
                ),
            ],
            options={
                "verbose_name": "product limit",
                "verbose_name_plural": "product limits",
                "abstract": False,
                "default_permissions": ["view", "add", "delete"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("venue", "product", "limit", "effective_from"), name="one_limit_from_a_day"
                    )
                ],
            },
        ),
    ]
