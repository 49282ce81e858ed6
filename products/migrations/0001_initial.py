from django.db import migrations, models

import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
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
    ]
