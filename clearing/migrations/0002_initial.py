import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("agents", "0002_initial"),
        ("clearing", "0001_initial"),
        ("products", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="finalprices",
            name="by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="margin",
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
            model_name="margin",
            name="clearing_day",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="clearing.clearingday"
            ),
        ),
        migrations.AddField(
            model_name="margin",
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
            model_name="margin",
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
            model_name="position",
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
            model_name="position",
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
            model_name="position",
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
            model_name="settlementprice",
            name="contract",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="products.contract",
                verbose_name="contract",
            ),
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
        migrations.AddIndex(
            model_name="margin",
            index=models.Index(fields=["clearing_day", "agent"], name="margin_by_day"),
        ),
        migrations.AddIndex(
            model_name="position",
            index=models.Index(fields=["agent"], name="positions_by_agent"),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(fields=("contract", "portfolio"), name="one_position_in_a_contract"),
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
