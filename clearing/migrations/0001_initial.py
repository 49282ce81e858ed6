from django.db import migrations, models

import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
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
