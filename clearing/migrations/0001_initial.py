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
    ]
