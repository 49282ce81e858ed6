import datetime

from django.db import migrations, models

import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="BalancingArea",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("place", models.CharField(max_length=20, unique=True, verbose_name="place of delivery")),
                ("manager_eic", models.CharField(max_length=16, verbose_name="technical manager's EIC")),
                ("point_eic", models.CharField(max_length=16, verbose_name="EIC of the point")),
                (
                    "account",
                    models.CharField(
                        blank=True,
                        help_text="The code that the technical manager assigned. If empty, the operator's EIC is used.",
                        max_length=35,
                        verbose_name="operator's account",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[("KW2", "kWh a day"), ("KW1", "kWh an hour")],
                        default="KW2",
                        max_length=3,
                        verbose_name="unit",
                    ),
                ),
                (
                    "first_sent_at",
                    models.TimeField(
                        default=datetime.time(13, 0),
                        help_text="Market time, on the day before the gas day.",
                        verbose_name="first sent at",
                    ),
                ),
            ],
            options={
                "verbose_name": "balancing area",
                "verbose_name_plural": "balancing areas",
                "default_permissions": ["view", "add", "change"],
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
            ],
            options={
                "verbose_name": "cascade leg",
                "verbose_name_plural": "cascade legs",
                "abstract": False,
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="CashStatement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "collections",
                    common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="collections (€)"),
                ),
                (
                    "payments",
                    common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="payments (€)"),
                ),
                ("net", common.fields.ExactDecimalField(decimal_places=2, max_digits=18, verbose_name="net (€)")),
                ("paid_on", models.DateField(null=True, verbose_name="paid on")),
                ("payment_reference", models.CharField(blank=True, max_length=64, verbose_name="payment reference")),
            ],
            options={
                "verbose_name": "statement of collections and payments",
                "verbose_name_plural": "collections and payments",
                "permissions": [("settle_cashstatement", "Can mark statements of collections and payments as paid")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="CashStatementLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("bought", models.BooleanField()),
                ("reversal", models.BooleanField()),
                ("amount", common.fields.ExactDecimalField(decimal_places=2, max_digits=18)),
            ],
            options={
                "default_permissions": (),
            },
        ),
    ]
