import django.db.models.deletion
import django.db.models.functions.comparison
from django.conf import settings
from django.db import migrations, models

import common.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("agents", "0001_initial"),
        ("products", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Book",
            fields=[
                (
                    "contract",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="book",
                        serialize=False,
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
                ("sequence", models.BigIntegerField(default=0, verbose_name="sequence")),
                ("hash", models.CharField(default="", max_length=64, verbose_name="hash")),
                ("session_sequence", models.BigIntegerField(default=0, verbose_name="first entry of the session")),
                (
                    "phase",
                    models.CharField(
                        choices=[
                            ("UPC", "Upcoming"),
                            ("AUC", "Auction"),
                            ("MAT", "Matching"),
                            ("CON", "Continuous trading"),
                            ("INT", "Interrupted"),
                            ("FIN", "Finished"),
                        ],
                        default="UPC",
                        max_length=3,
                        verbose_name="phase",
                    ),
                ),
                ("next_step_at", models.DateTimeField(null=True, verbose_name="next step")),
            ],
            options={
                "verbose_name": "book",
                "verbose_name_plural": "books",
                "permissions": [("operate_book", "Can interrupt, resume and reschedule trading")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Trade",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reference", models.CharField(max_length=64, unique=True, verbose_name="trade id")),
                ("time", models.DateTimeField(verbose_name="time")),
                ("day", models.DateField(verbose_name="trading day")),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("auction", "Auction"),
                            ("continuous", "Continuous market"),
                            ("otc", "OTC"),
                            ("voice", "Voice"),
                        ],
                        max_length=10,
                        verbose_name="origin",
                    ),
                ),
                ("imported", models.BooleanField(default=False, verbose_name="imported")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
                ("volume_mwh", models.PositiveBigIntegerField(verbose_name="volume (MWh)")),
                (
                    "buyer",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="buyer",
                    ),
                ),
                (
                    "buyer_portfolio",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.portfolio",
                        verbose_name="buyer’s portfolio",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "seller",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="seller",
                    ),
                ),
                (
                    "seller_portfolio",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.portfolio",
                        verbose_name="seller’s portfolio",
                    ),
                ),
            ],
            options={
                "verbose_name": "trade",
                "verbose_name_plural": "trades",
                "permissions": [("import_trade", "Can import trades"), ("cancel_trade", "Can cancel trades")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="JournalEntry",
            fields=[
                ("id", models.BigIntegerField(primary_key=True, serialize=False, verbose_name="ID")),
                ("payload", models.TextField()),
                ("hash", models.CharField(max_length=64, verbose_name="hash")),
            ],
            options={
                "verbose_name": "journal entry",
                "verbose_name_plural": "journal",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.BigIntegerField(primary_key=True, serialize=False, verbose_name="ID")),
                ("ref", models.CharField(max_length=64, verbose_name="reference")),
                ("fingerprint", models.CharField(max_length=200)),
                ("entered_at", models.DateTimeField(verbose_name="entered at")),
                (
                    "side",
                    models.CharField(choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4, verbose_name="side"),
                ),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("limit", "Simple"),
                            ("market", "Market"),
                            ("fak", "Fill and kill"),
                            ("fok", "Fill or kill"),
                            ("iceberg", "Iceberg"),
                            ("aon", "All or none"),
                            ("minvol", "Minimum volume"),
                        ],
                        max_length=7,
                        verbose_name="type",
                    ),
                ),
                ("validity", models.CharField(max_length=10, verbose_name="validity")),
                ("min_quantity", models.PositiveIntegerField(null=True, verbose_name="minimum volume")),
                ("algorithm", models.CharField(blank=True, db_default="", max_length=30, verbose_name="algorithm")),
                ("peak", models.PositiveIntegerField(null=True, verbose_name="peak")),
                (
                    "step",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="price step"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("filled", "Filled"),
                            ("cancelled", "Cancelled"),
                            ("killed", "Killed"),
                            ("expired", "Expired"),
                            ("withdrawn", "Withdrawn by the market"),
                        ],
                        max_length=9,
                        verbose_name="status",
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=40, verbose_name="reason")),
                (
                    "price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, null=True, verbose_name="price"),
                ),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity left")),
                ("visible", models.PositiveIntegerField(verbose_name="quantity shown")),
                ("filled", models.PositiveIntegerField(verbose_name="quantity traded")),
                ("priority", models.BigIntegerField(verbose_name="priority number")),
                ("case_number", models.PositiveIntegerField(db_default=1, verbose_name="case number")),
                (
                    "agent",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="agents.portfolio",
                        verbose_name="portfolio",
                    ),
                ),
                (
                    "representative",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.intermediary",
                        verbose_name="representative",
                    ),
                ),
            ],
            options={
                "verbose_name": "order",
                "verbose_name_plural": "orders",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="PriceWatch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("since", models.DateField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="UnfedMessage",
            fields=[
                (
                    "message",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="agents.message",
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="VariationLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("segment", models.CharField(max_length=20, verbose_name="segment")),
                ("product", models.CharField(blank=True, max_length=60, verbose_name="product")),
                (
                    "value",
                    common.fields.ExactDecimalField(
                        blank=True, decimal_places=3, max_digits=7, null=True, verbose_name="maximum variation"
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[("percent", "%"), ("amount", "€/MWh")], max_length=10, verbose_name="unit"
                    ),
                ),
                ("effective_from", models.DateField(verbose_name="effective from")),
                ("reason", models.CharField(max_length=200, verbose_name="notice or reason")),
            ],
            options={
                "verbose_name": "price variation limit",
                "verbose_name_plural": "price variation limits",
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="Algorithm",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=30, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("description", models.TextField(verbose_name="what it does")),
                ("registered_at", models.DateTimeField(verbose_name="registered at")),
                ("revoked_at", models.DateTimeField(blank=True, null=True, verbose_name="revoked at")),
                ("revoked_because", models.CharField(blank=True, max_length=200, verbose_name="reason for revoking")),
                (
                    "agent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="only for",
                    ),
                ),
            ],
            options={
                "verbose_name": "algorithm",
                "verbose_name_plural": "algorithms",
                "permissions": [("revoke_algorithm", "Can revoke an algorithm")],
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.CreateModel(
            name="FeedMark",
            fields=[
                (
                    "book",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="feed_mark",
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
            name="CcpLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="trading day")),
                (
                    "min_price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="lowest price"),
                ),
                (
                    "max_price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="highest price"),
                ),
                ("max_quantity", models.PositiveIntegerField(null=True, verbose_name="maximum quantity")),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="products.contract", verbose_name="contract"
                    ),
                ),
            ],
            options={
                "verbose_name": "CCP limit",
                "verbose_name_plural": "CCP limits",
                "permissions": [
                    ("import_ccplimit", "Can import the CCP's limits"),
                    ("widen_ccplimit", "Can widen the CCP's limits, and decide requests to do so"),
                ],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="ClientOrder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "side",
                    models.CharField(choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4, verbose_name="side"),
                ),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="limit price")),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
                ("all_or_none", models.BooleanField(default=False, verbose_name="all or none")),
                ("own_account", models.BooleanField(default=False, verbose_name="deals on own account")),
                ("good_till", models.DateField(verbose_name="good till")),
                ("instructions", models.TextField(blank=True, verbose_name="client's instructions")),
                ("conversation", models.CharField(blank=True, max_length=200, verbose_name="call or chat reference")),
                ("taken_at", models.DateTimeField(verbose_name="taken at")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("working", "Worked by voice"),
                            ("in_book", "Put in the book"),
                            ("filled", "Filled"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                            ("taken_out", "Taken to another venue"),
                        ],
                        db_index=True,
                        default="working",
                        max_length=9,
                        verbose_name="status",
                    ),
                ),
                ("left", models.PositiveIntegerField(verbose_name="quantity left")),
                ("venue", models.CharField(blank=True, max_length=100, verbose_name="other venue")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="client",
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
                    "taken_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="taken by",
                    ),
                ),
                (
                    "book_order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.order",
                        verbose_name="in the book",
                    ),
                ),
            ],
            options={
                "verbose_name": "client order",
                "verbose_name_plural": "client orders",
                "permissions": [("work_voice_desk", "Can work the voice desk")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Confirmation",
            fields=[
                (
                    "trade",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="confirmation",
                        serialize=False,
                        to="trading.trade",
                    ),
                ),
                ("made_at", models.DateTimeField()),
                ("buyer", models.JSONField()),
                ("seller", models.JSONField()),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="Disclosure",
            fields=[
                (
                    "trade",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="disclosure",
                        serialize=False,
                        to="trading.trade",
                    ),
                ),
                (
                    "deferral",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("LRGS", "Large in scale"),
                            ("ILQD", "No liquid market"),
                            ("SIZE", "Above the size specific to the instrument"),
                        ],
                        max_length=4,
                        verbose_name="deferral",
                    ),
                ),
                ("price_at", models.DateTimeField()),
                ("volume_at", models.DateTimeField()),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="Application",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "ground",
                    models.CharField(
                        choices=[("illiquid", "No liquid market"), ("large", "Above the LIS threshold")],
                        max_length=8,
                        verbose_name="allowed because",
                    ),
                ),
                (
                    "buy",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="purchases",
                        to="trading.clientorder",
                        verbose_name="buy order",
                    ),
                ),
                (
                    "sell",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sales",
                        to="trading.clientorder",
                        verbose_name="sell order",
                    ),
                ),
                (
                    "trade",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="application",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
            ],
            options={
                "verbose_name": "application",
                "verbose_name_plural": "applications",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(verbose_name="what went wrong")),
                ("notified_at", models.DateTimeField(verbose_name="reported at")),
                (
                    "status",
                    models.CharField(
                        choices=[("waiting", "Waiting"), ("authorised", "Authorised"), ("declined", "Declined")],
                        default="waiting",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("answer", models.TextField(blank=True, verbose_name="why it was declined")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="decided at")),
                (
                    "buyer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="right buyer",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="decided by",
                    ),
                ),
                (
                    "notified_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="reported by",
                    ),
                ),
                (
                    "original",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrections",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
                (
                    "replacement",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="correction",
                        to="trading.trade",
                        verbose_name="new trade",
                    ),
                ),
                (
                    "seller",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="right seller",
                    ),
                ),
            ],
            options={
                "verbose_name": "correction of a participant",
                "verbose_name_plural": "corrections of participants",
                "permissions": [
                    ("report_correction", "Can report a wrong participant"),
                    ("decide_correction", "Can authorise the correction of a participant"),
                ],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="CreditLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "limit_mwh",
                    models.PositiveBigIntegerField(help_text="Zero bars the counterparty.", verbose_name="limit (MWh)"),
                ),
                ("set_at", models.DateTimeField(verbose_name="set at")),
                (
                    "agent",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="set by",
                    ),
                ),
                (
                    "counterparty",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="counterparty",
                    ),
                ),
            ],
            options={
                "verbose_name": "credit limit",
                "verbose_name_plural": "credit limits",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="DailyPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True, verbose_name="trading day")),
                ("version", models.PositiveSmallIntegerField(verbose_name="version")),
                ("published_at", models.DateTimeField(verbose_name="published at")),
                ("closed", models.BooleanField(verbose_name="session closed")),
                (
                    "reference",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="reference price"
                    ),
                ),
                (
                    "auction",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="auction price"
                    ),
                ),
                (
                    "last",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="last price"
                    ),
                ),
                (
                    "maximum",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="maximum price"
                    ),
                ),
                (
                    "minimum",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="minimum price"
                    ),
                ),
                (
                    "spread_percent",
                    common.fields.ExactDecimalField(
                        decimal_places=2, max_digits=18, null=True, verbose_name="price difference (%)"
                    ),
                ),
                ("volume_mwh", models.PositiveBigIntegerField(null=True, verbose_name="volume (MWh)")),
                ("otc_volume_mwh", models.PositiveBigIntegerField(null=True, verbose_name="OTC volume (MWh)")),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
            ],
            options={
                "verbose_name": "daily price",
                "verbose_name_plural": "daily prices",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.UUIDField(unique=True)),
                ("at", models.DateTimeField(db_index=True, verbose_name="time")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("work", "Work by voice"),
                            ("book", "Put in the book"),
                            ("indicate", "Send an indication"),
                            ("retract", "End an indication"),
                            ("match", "Match orders"),
                            ("group", "Group orders"),
                            ("take_out", "Take to another venue"),
                            ("cancel", "Cancel an order"),
                        ],
                        max_length=8,
                        verbose_name="decision",
                    ),
                ),
                ("what", models.TextField(verbose_name="what")),
                ("reason", models.TextField(verbose_name="why")),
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
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="who",
                    ),
                ),
            ],
            options={
                "verbose_name": "use of discretion",
                "verbose_name_plural": "uses of discretion",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="FeedEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.BigIntegerField()),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("order", "Order"),
                            ("trade", "Trade"),
                            ("trade_cancelled", "Trade cancelled"),
                            ("message", "Message"),
                            ("phase", "Phase"),
                            ("indicator", "Auction indicator"),
                            ("book", "Book"),
                            ("market_trade", "Trade in the market"),
                            ("market_trade_cancelled", "Trade cancelled in the market"),
                        ],
                        max_length=24,
                    ),
                ),
                ("time", models.DateTimeField()),
                ("data", models.JSONField(default=dict)),
                (
                    "agent",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="products.contract",
                    ),
                ),
                (
                    "message",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.message",
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="FeedProgress",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("last_trade", models.BigIntegerField(default=0)),
                ("last_cancellation", models.BigIntegerField(default=0)),
            ],
            options={
                "default_permissions": [],
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_feed")],
            },
        ),
        migrations.CreateModel(
            name="FutureOrder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("posted_at", models.DateTimeField(verbose_name="posted at")),
                ("ref", models.CharField(max_length=64, verbose_name="reference")),
                ("product", models.CharField(max_length=60, verbose_name="contract")),
                ("day", models.DateField(verbose_name="day of the auction")),
                ("portfolio", models.CharField(blank=True, max_length=40, verbose_name="portfolio")),
                (
                    "side",
                    models.CharField(choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4, verbose_name="side"),
                ),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                (
                    "validity",
                    models.CharField(
                        choices=[
                            ("session", "This session"),
                            ("auction", "Auction only"),
                            ("carry", "Later sessions too"),
                        ],
                        max_length=10,
                        verbose_name="validity",
                    ),
                ),
                ("confirm", models.BooleanField(verbose_name="notice limits accepted")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("held", "Held"),
                            ("entered", "Entered"),
                            ("refused", "Refused"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="held",
                        max_length=9,
                        verbose_name="status",
                    ),
                ),
                ("order_id", models.BigIntegerField(null=True, verbose_name="order")),
                ("reason", models.CharField(blank=True, max_length=40, verbose_name="refusal code")),
                ("detail", models.TextField(blank=True, verbose_name="why it was refused")),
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
                    "posted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="posted by",
                    ),
                ),
                (
                    "representative",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.intermediary",
                        verbose_name="representative",
                    ),
                ),
            ],
            options={
                "verbose_name": "order for a future auction",
                "verbose_name_plural": "orders for future auctions",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="HoursChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True, verbose_name="trading day")),
                ("segment", models.CharField(blank=True, default="", max_length=20, verbose_name="segment")),
                ("auction_opens", models.TimeField(null=True, verbose_name="auction opens")),
                ("auction_matches", models.TimeField(null=True, verbose_name="auction is matched")),
                ("continuous_opens", models.TimeField(null=True, verbose_name="continuous trading opens")),
                ("closes", models.TimeField(null=True, verbose_name="closes")),
                ("reason", models.TextField(verbose_name="reason")),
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
                (
                    "ordered_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "change of hours",
                "verbose_name_plural": "changes of hours",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="IndexPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("index", models.CharField(max_length=40, verbose_name="index")),
                ("day", models.DateField(verbose_name="gas day")),
                (
                    "price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, null=True, verbose_name="price"),
                ),
                ("volume_mwh", models.PositiveBigIntegerField(null=True, verbose_name="volume (MWh)")),
                ("source", models.CharField(max_length=40, verbose_name="source")),
                ("file_name", models.CharField(max_length=255, verbose_name="file")),
            ],
            options={
                "verbose_name": "index price",
                "verbose_name_plural": "index prices",
                "default_permissions": ["view"],
                "constraints": [models.UniqueConstraint(fields=("day", "index"), name="index_price_is_unique")],
            },
        ),
        migrations.CreateModel(
            name="Indication",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "side",
                    models.CharField(choices=[("buy", "Buy"), ("sell", "Sell")], max_length=4, verbose_name="side"),
                ),
                (
                    "price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, null=True, verbose_name="price"),
                ),
                ("quantity", models.PositiveIntegerField(null=True, verbose_name="quantity")),
                ("sent_at", models.DateTimeField(verbose_name="sent at")),
                ("ends_at", models.DateTimeField(db_index=True, verbose_name="ends at")),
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
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="indications",
                        to="trading.clientorder",
                        verbose_name="client order",
                    ),
                ),
                ("recipients", models.ManyToManyField(related_name="+", to="agents.agent", verbose_name="sent to")),
            ],
            options={
                "verbose_name": "indication of interest",
                "verbose_name_plural": "indications of interest",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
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
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
                (
                    "indication",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="answers",
                        to="trading.indication",
                        verbose_name="indication",
                    ),
                ),
            ],
            options={
                "verbose_name": "answer",
                "verbose_name_plural": "answers",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Interruption",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(verbose_name="reason")),
                ("started_at", models.DateTimeField(verbose_name="started at")),
                ("ended_at", models.DateTimeField(null=True, verbose_name="ended at")),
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
                "verbose_name": "interruption",
                "verbose_name_plural": "interruptions",
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="KillSwitchPull",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("pulled_at", models.DateTimeField(verbose_name="pulled at")),
                ("reason", models.CharField(blank=True, max_length=200, verbose_name="reason")),
                ("orders_withdrawn", models.PositiveIntegerField(default=0, verbose_name="orders withdrawn")),
                ("released_at", models.DateTimeField(null=True, verbose_name="released at")),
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
                    "pulled_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="pulled by",
                    ),
                ),
                (
                    "released_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="released by",
                    ),
                ),
            ],
            options={
                "verbose_name": "kill switch",
                "verbose_name_plural": "kill switches",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="MakerAgreement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("products", models.JSONField(verbose_name="products")),
                ("maturities", models.PositiveSmallIntegerField(verbose_name="nearest contracts of each product")),
                (
                    "max_spread",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, verbose_name="maximum spread (€/MWh)"
                    ),
                ),
                ("min_quantity", models.PositiveIntegerField(verbose_name="minimum quantity")),
                (
                    "required_share",
                    common.fields.ExactDecimalField(
                        decimal_places=2, max_digits=18, verbose_name="share of the session (%)"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="first day")),
                ("valid_until", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("measured_until", models.DateField(blank=True, null=True, verbose_name="measured up to")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="maker_agreements",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
            ],
            options={
                "verbose_name": "market making agreement",
                "verbose_name_plural": "market making agreements",
                "default_permissions": ["view", "change"],
            },
        ),
        migrations.CreateModel(
            name="MakerReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("open_time", models.BigIntegerField(default=0)),
                ("quoted_time", models.BigIntegerField(default=0)),
                ("month", models.DateField(verbose_name="month")),
                ("final", models.BooleanField(default=False, verbose_name="final")),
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
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="trading.makeragreement",
                        verbose_name="agreement",
                    ),
                ),
            ],
            options={
                "verbose_name": "market maker's report",
                "verbose_name_plural": "market makers' reports",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="MakerSession",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("open_time", models.BigIntegerField(default=0)),
                ("quoted_time", models.BigIntegerField(default=0)),
                ("day", models.DateField(verbose_name="trading day")),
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
                    "report",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="sessions", to="trading.makerreport"
                    ),
                ),
            ],
            options={
                "verbose_name": "session",
                "verbose_name_plural": "sessions",
                "ordering": ["day", "pk"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="NoticeLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("product_type", models.CharField(blank=True, max_length=60, verbose_name="type of product")),
                (
                    "min_price",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="lowest price"
                    ),
                ),
                (
                    "max_price",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="highest price"
                    ),
                ),
                ("max_quantity", models.PositiveIntegerField(null=True, verbose_name="maximum quantity")),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("set_at", models.DateTimeField(verbose_name="set at")),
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
                "verbose_name": "agent's notice limit",
                "verbose_name_plural": "agents' notice limits",
                "default_permissions": ["view"],
            },
        ),
        migrations.AddField(
            model_name="trade",
            name="buy_order",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.order",
                verbose_name="buy order",
            ),
        ),
        migrations.AddField(
            model_name="trade",
            name="sell_order",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.order",
                verbose_name="sell order",
            ),
        ),
        migrations.CreateModel(
            name="Claim",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("consultation", "Consultation"),
                            ("trade", "Claim against a trade"),
                            ("auction", "Claim against an auction"),
                            ("order", "Claim about an order"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("event_at", models.DateTimeField(null=True, verbose_name="time of the event")),
                ("text", models.TextField(verbose_name="the agent's words")),
                ("filed_at", models.DateTimeField(verbose_name="filed at")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("answered", "Answered"),
                            ("rejected", "Rejected"),
                            ("upheld", "Upheld"),
                        ],
                        default="open",
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                (
                    "remedy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("cancelled", "Trades cancelled and orders withdrawn"),
                            ("annulled", "Auction annulled"),
                            ("repeated", "Auction repeated"),
                        ],
                        max_length=9,
                        verbose_name="remedy",
                    ),
                ),
                ("answer", models.TextField(blank=True, verbose_name="answer")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="answered at")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="agents.agent",
                        verbose_name="agent",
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
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="answered by",
                    ),
                ),
                (
                    "filed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="filed by",
                    ),
                ),
                (
                    "trade",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "consultation or claim",
                "verbose_name_plural": "consultations and claims",
                "permissions": [("decide_claim", "Can answer consultations and decide claims")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="OrderEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField(verbose_name="what was done")),
                (
                    "decision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="trading.decision",
                        verbose_name="decision",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="trading.clientorder",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "order event",
                "verbose_name_plural": "order events",
                "ordering": ["pk"],
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="OtcRegistration",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("ref", models.CharField(max_length=64, verbose_name="registrant's reference")),
                ("registered_at", models.DateTimeField(verbose_name="registered at")),
                ("day", models.DateField(db_index=True, verbose_name="trading day")),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                ("quantity", models.PositiveIntegerField(verbose_name="quantity")),
                ("buyer_confirmed_at", models.DateTimeField(null=True, verbose_name="confirmed by the buyer")),
                ("seller_confirmed_at", models.DateTimeField(null=True, verbose_name="confirmed by the seller")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("confirmed", "Confirmed"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                        ],
                        default="pending",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("ended_at", models.DateTimeField(null=True, verbose_name="ended at")),
                (
                    "broker",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.intermediary",
                        verbose_name="broker",
                    ),
                ),
                (
                    "buyer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="buyer",
                    ),
                ),
                (
                    "buyer_portfolio",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.portfolio",
                        verbose_name="buyer’s portfolio",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="products.contract", verbose_name="contract"
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
                (
                    "registering_agent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="registering agent",
                    ),
                ),
                (
                    "seller",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="seller",
                    ),
                ),
                (
                    "seller_portfolio",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.portfolio",
                        verbose_name="seller’s portfolio",
                    ),
                ),
                (
                    "trade",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="registration",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
            ],
            options={
                "verbose_name": "OTC registration",
                "verbose_name_plural": "OTC registrations",
                "permissions": [
                    ("import_otcregistration", "Can register OTC trades from a file, for an agent or a broker")
                ],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="PriceMove",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="trading day")),
                ("rising", models.BooleanField()),
                ("threshold", models.PositiveSmallIntegerField(verbose_name="threshold (%)")),
                (
                    "level",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="previous level"),
                ),
                ("price", common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="price")),
                ("found_at", models.DateTimeField(verbose_name="found at")),
                (
                    "cause",
                    models.CharField(
                        blank=True,
                        choices=[("market", "Inherent to the market"), ("outside", "An event outside the market")],
                        max_length=7,
                        verbose_name="cause",
                    ),
                ),
                ("finding", models.TextField(blank=True, verbose_name="finding")),
                ("examined_at", models.DateTimeField(null=True, verbose_name="examined at")),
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
                    "examined_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="examined by",
                    ),
                ),
                (
                    "trade",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
            ],
            options={
                "verbose_name": "price move",
                "verbose_name_plural": "price moves",
                "permissions": [("examine_pricemove", "Can examine price moves")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Halt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("codes", models.JSONField(null=True, verbose_name="contracts")),
                ("reason", models.TextField(verbose_name="reason")),
                ("started_at", models.DateTimeField(verbose_name="started at")),
                ("ended_at", models.DateTimeField(null=True, verbose_name="ended at")),
                (
                    "started_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="decided by",
                    ),
                ),
                (
                    "move",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.pricemove",
                        verbose_name="price move",
                    ),
                ),
            ],
            options={
                "verbose_name": "interruption by the supervision",
                "verbose_name_plural": "interruptions by the supervision",
                "permissions": [("decide_halt", "Can interrupt and resume trading as the supervision")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="PriceReview",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField(verbose_name="the party's words")),
                ("notified_at", models.DateTimeField(verbose_name="reported at")),
                ("consents", models.BooleanField(null=True, verbose_name="the counterparty agrees")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Under review"),
                            ("cancelled", "Trade cancelled"),
                            ("stands", "Trade stands"),
                        ],
                        default="open",
                        max_length=9,
                        verbose_name="status",
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("consent", "The counterparty's consent"),
                            ("quotes", "Three outside quotes"),
                            ("curve", "The theoretical curve"),
                            ("unsettled", "The trade could not be settled"),
                        ],
                        max_length=9,
                        verbose_name="basis",
                    ),
                ),
                (
                    "curve_bid",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="theoretical bid"
                    ),
                ),
                (
                    "curve_ask",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="theoretical ask"
                    ),
                ),
                ("curve_source", models.TextField(blank=True, verbose_name="source of the curve")),
                (
                    "band_low",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="lower edge"
                    ),
                ),
                (
                    "band_high",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="upper edge"
                    ),
                ),
                ("delay_reason", models.TextField(blank=True, verbose_name="why it took longer")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="decided at")),
                (
                    "counterparty",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="counterparty",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="decided by",
                    ),
                ),
                (
                    "notifier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="reported by",
                    ),
                ),
                (
                    "trade",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="price_review",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
            ],
            options={
                "verbose_name": "error trade",
                "verbose_name_plural": "error trades",
                "permissions": [("decide_pricereview", "Can review and decide error trades")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="OutsideQuote",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("asked_at", models.DateTimeField(verbose_name="asked at")),
                (
                    "bid",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, null=True, verbose_name="bid"),
                ),
                (
                    "ask",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, null=True, verbose_name="ask"),
                ),
                ("answered_at", models.DateTimeField(null=True, verbose_name="answered at")),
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
                    "entered_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
                (
                    "review",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="quotes", to="trading.pricereview"
                    ),
                ),
            ],
            options={
                "verbose_name": "outside quote",
                "verbose_name_plural": "outside quotes",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="PublishedResult",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="trading day")),
                ("product", models.CharField(max_length=60, verbose_name="product, as published")),
                ("place", models.CharField(max_length=20, verbose_name="place of delivery")),
                ("area", models.CharField(max_length=20, verbose_name="area")),
                ("first_delivery", models.DateField(verbose_name="first delivery day")),
                ("last_delivery", models.DateField(verbose_name="last delivery day")),
                (
                    "reference",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="reference price"
                    ),
                ),
                (
                    "auction",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="auction price"
                    ),
                ),
                (
                    "last",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="last price"
                    ),
                ),
                (
                    "bid",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, null=True, verbose_name="bid"),
                ),
                (
                    "ask",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, null=True, verbose_name="ask"),
                ),
                ("last_method", models.CharField(blank=True, max_length=20, verbose_name="source of the last price")),
                (
                    "maximum",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="maximum price"
                    ),
                ),
                (
                    "minimum",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="minimum price"
                    ),
                ),
                (
                    "spread_percent",
                    common.fields.ExactDecimalField(
                        decimal_places=2, max_digits=18, null=True, verbose_name="price difference (%)"
                    ),
                ),
                ("auction_volume_mwh", models.PositiveBigIntegerField(null=True, verbose_name="auction volume (MWh)")),
                ("otc_volume_mwh", models.PositiveBigIntegerField(null=True, verbose_name="OTC volume (MWh)")),
                ("volume_mwh", models.PositiveBigIntegerField(null=True, verbose_name="volume (MWh)")),
                (
                    "end_of_day",
                    common.fields.ExactDecimalField(
                        decimal_places=3, max_digits=18, null=True, verbose_name="end of day price"
                    ),
                ),
                ("source", models.CharField(max_length=40, verbose_name="source")),
                ("file_name", models.CharField(max_length=255, verbose_name="file")),
                ("sheet", models.CharField(blank=True, max_length=60, verbose_name="sheet")),
                ("position", models.PositiveIntegerField(null=True, verbose_name="position")),
                (
                    "contract",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
            ],
            options={
                "verbose_name": "imported result",
                "verbose_name_plural": "imported results",
                "permissions": [("import_publishedresult", "Can import published results")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Recording",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("recorded_at", models.DateTimeField(verbose_name="recorded at")),
                ("speakers", models.CharField(blank=True, max_length=200, verbose_name="who spoke")),
                ("stored_as", models.CharField(blank=True, max_length=100)),
                ("size", models.PositiveIntegerField(verbose_name="size (bytes)")),
                ("sha256", models.CharField(max_length=64, unique=True, verbose_name="SHA-256")),
                ("keep_until", models.DateField(db_index=True, verbose_name="kept until")),
                ("destroyed_at", models.DateTimeField(null=True, verbose_name="destroyed at")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="recordings",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
            ],
            options={
                "verbose_name": "recording",
                "verbose_name_plural": "recordings",
                "permissions": [
                    ("upload_recording", "Can add recordings to the log"),
                    ("open_recording", "Can open a recording's file"),
                    ("hold_recording", "Can place and lift holds on recordings"),
                ],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="ListeningRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("requested_at", models.DateTimeField(verbose_name="requested at")),
                ("reason", models.TextField(verbose_name="reason")),
                ("transcript", models.BooleanField(default=False, verbose_name="transcript wanted")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("heard", "Heard"),
                        ],
                        default="pending",
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True, verbose_name="decided at")),
                ("answer", models.TextField(blank=True, verbose_name="answer")),
                (
                    "agent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="decided by",
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="requested by",
                    ),
                ),
                (
                    "recording",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="trading.recording",
                        verbose_name="recording",
                    ),
                ),
            ],
            options={
                "verbose_name": "request to listen",
                "verbose_name_plural": "requests to listen",
                "permissions": [("decide_listeningrequest", "Can decide requests to listen")],
                "default_permissions": ["view", "add"],
            },
        ),
        migrations.AddField(
            model_name="clientorder",
            name="recording",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trading.recording",
                verbose_name="recording",
            ),
        ),
        migrations.CreateModel(
            name="RecordingAccess",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="time")),
                (
                    "purpose",
                    models.CharField(
                        choices=[
                            ("upload", "Upload"),
                            ("hearing", "Hearing"),
                            ("maintenance", "Maintenance"),
                            ("authority", "For a competent authority"),
                            ("destruction", "Destruction"),
                        ],
                        max_length=12,
                        verbose_name="purpose",
                    ),
                ),
                ("present", models.TextField(blank=True, verbose_name="present")),
                ("note", models.TextField(blank=True, verbose_name="note")),
                (
                    "recording",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="accesses",
                        to="trading.recording",
                        verbose_name="recording",
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="trading.listeningrequest",
                        verbose_name="request",
                    ),
                ),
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
                "verbose_name": "access",
                "verbose_name_plural": "accesses",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="RecordingHold",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "ground",
                    models.CharField(
                        choices=[
                            ("infringement", "Administrative infringement"),
                            ("police", "Police investigation"),
                            ("court", "Court proceedings"),
                        ],
                        max_length=12,
                        verbose_name="ground",
                    ),
                ),
                ("case", models.CharField(max_length=200, verbose_name="case")),
                ("placed_at", models.DateTimeField(verbose_name="placed at")),
                ("lifted_at", models.DateTimeField(null=True, verbose_name="lifted at")),
                ("resolution", models.TextField(blank=True, verbose_name="resolution")),
                (
                    "recording",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="holds", to="trading.recording"
                    ),
                ),
            ],
            options={
                "verbose_name": "hold",
                "verbose_name_plural": "holds",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Session",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True, verbose_name="trading day")),
                ("first_sequence", models.BigIntegerField()),
                ("closed_at", models.DateTimeField(null=True, verbose_name="closed at")),
                ("quotes", models.TextField(default="")),
                ("prices_due", models.BooleanField(default=False)),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sessions",
                        to="products.contract",
                        verbose_name="contract",
                    ),
                ),
            ],
            options={
                "verbose_name": "session",
                "verbose_name_plural": "sessions",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="SettlementInstructions",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("set_at", models.DateTimeField(verbose_name="set at")),
                ("after_trade", models.BigIntegerField(editable=False)),
                ("bank", models.CharField(blank=True, max_length=100, verbose_name="bank")),
                ("iban", models.CharField(max_length=34, verbose_name="IBAN")),
                ("bic", models.CharField(blank=True, max_length=11, verbose_name="BIC")),
                ("delivery", models.CharField(blank=True, max_length=500, verbose_name="delivery details")),
                ("agreement", models.CharField(blank=True, max_length=200, verbose_name="master agreement")),
                (
                    "agent",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="agents.agent",
                        verbose_name="agent",
                    ),
                ),
            ],
            options={
                "verbose_name": "settlement instructions",
                "verbose_name_plural": "settlement instructions",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="TradeCancellation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="cancelled at")),
                ("reason", models.TextField(verbose_name="reason")),
                (
                    "trade",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="cancellation", to="trading.trade"
                    ),
                ),
            ],
            options={
                "default_permissions": [],
            },
        ),
        migrations.CreateModel(
            name="UnsettledTrade",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(verbose_name="why it cannot be settled")),
                ("at", models.DateTimeField(verbose_name="cancelled at")),
                (
                    "cancelled_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="cancelled by",
                    ),
                ),
                (
                    "trade",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trading.trade",
                        verbose_name="trade",
                    ),
                ),
            ],
            options={
                "verbose_name": "trade that could not be settled",
                "verbose_name_plural": "trades that could not be settled",
                "permissions": [("cancel_unsettledtrade", "Can cancel a trade that cannot be settled")],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Widening",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "min_price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="lowest price"),
                ),
                (
                    "max_price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="highest price"),
                ),
                ("agreement", models.CharField(max_length=300, verbose_name="agreement with the CCP")),
                ("made_at", models.DateTimeField(verbose_name="made at")),
                (
                    "limit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="widenings",
                        to="trading.ccplimit",
                        verbose_name="CCP limit",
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
                "verbose_name": "widening",
                "verbose_name_plural": "widenings",
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="WideningRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "min_price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="lowest price"),
                ),
                (
                    "max_price",
                    common.fields.ExactDecimalField(decimal_places=3, max_digits=18, verbose_name="highest price"),
                ),
                ("reason", models.CharField(max_length=500, verbose_name="reason")),
                ("asked_at", models.DateTimeField(verbose_name="asked at")),
                (
                    "status",
                    models.CharField(
                        choices=[("pending", "Pending"), ("granted", "Granted"), ("declined", "Declined")],
                        default="pending",
                        max_length=8,
                        verbose_name="status",
                    ),
                ),
                ("answer", models.CharField(blank=True, max_length=300, verbose_name="answer")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="decided at")),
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
                    "asked_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="asked by",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="decided by",
                    ),
                ),
                (
                    "limit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="trading.ccplimit",
                        verbose_name="CCP limit",
                    ),
                ),
            ],
            options={
                "verbose_name": "request to widen limits",
                "verbose_name_plural": "requests to widen limits",
                "default_permissions": ["view"],
            },
        ),
        migrations.AddConstraint(
            model_name="ccplimit",
            constraint=models.UniqueConstraint(fields=("day", "contract"), name="one_ccp_limit_a_day"),
        ),
        migrations.AddConstraint(
            model_name="ccplimit",
            constraint=models.CheckConstraint(
                condition=models.Q(("min_price__lte", models.F("max_price"))), name="ccp_range_is_not_empty"
            ),
        ),
        migrations.AddField(
            model_name="disclosure",
            name="replaces",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="trading.trade"
            ),
        ),
        migrations.AddConstraint(
            model_name="correction",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "declined"), _negated=True),
                fields=("original",),
                name="one_correction_of_a_trade",
            ),
        ),
        migrations.AddConstraint(
            model_name="creditlimit",
            constraint=models.UniqueConstraint(
                fields=("agent", "counterparty"), name="one_credit_limit_for_a_counterparty"
            ),
        ),
        migrations.AddConstraint(
            model_name="creditlimit",
            constraint=models.CheckConstraint(
                condition=models.Q(("agent", models.F("counterparty")), _negated=True), name="credit_has_two_parties"
            ),
        ),
        migrations.AddConstraint(
            model_name="dailyprice",
            constraint=models.UniqueConstraint(fields=("contract", "day", "version"), name="price_version_is_unique"),
        ),
        migrations.AddIndex(
            model_name="feedevent",
            index=models.Index(
                condition=models.Q(("agent", None), _negated=True), fields=["agent", "time"], name="events_by_time"
            ),
        ),
        migrations.AddConstraint(
            model_name="feedevent",
            constraint=models.UniqueConstraint(fields=("agent", "number"), name="own_event_number_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="feedevent",
            constraint=models.UniqueConstraint(
                condition=models.Q(("agent", None)), fields=("number",), name="event_number_is_unique"
            ),
        ),
        migrations.AddIndex(
            model_name="futureorder",
            index=models.Index(condition=models.Q(("status", "held")), fields=["day", "product"], name="held_orders"),
        ),
        migrations.AddConstraint(
            model_name="futureorder",
            constraint=models.UniqueConstraint(fields=("agent", "ref"), name="future_order_ref_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="interruption",
            constraint=models.UniqueConstraint(
                django.db.models.functions.comparison.Coalesce("contract", 0, output_field=models.BigIntegerField()),
                condition=models.Q(("ended_at", None)),
                name="one_interruption_at_a_time",
            ),
        ),
        migrations.AddConstraint(
            model_name="killswitchpull",
            constraint=models.UniqueConstraint(
                condition=models.Q(("released_at", None)), fields=("agent",), name="one_pull_at_a_time"
            ),
        ),
        migrations.AddConstraint(
            model_name="makerreport",
            constraint=models.UniqueConstraint(fields=("agreement", "month"), name="one_maker_report_a_month"),
        ),
        migrations.AddConstraint(
            model_name="makersession",
            constraint=models.UniqueConstraint(fields=("report", "contract", "day"), name="maker_session_is_unique"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["day", "contract"], name="trades_by_day"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["buyer", "day"], name="trades_by_buyer"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["seller", "day"], name="trades_by_seller"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(condition=models.Q(("buy_order", None)), fields=["id"], name="trades_outside_the_books"),
        ),
        migrations.AddConstraint(
            model_name="trade",
            constraint=models.CheckConstraint(condition=models.Q(("quantity__gt", 0)), name="trade_has_quantity"),
        ),
        migrations.AddConstraint(
            model_name="trade",
            constraint=models.CheckConstraint(
                condition=models.Q(("buyer", models.F("seller")), _negated=True), name="trade_has_two_parties"
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                condition=models.Q(("status", "open")), fields=["contract", "side", "price"], name="open_orders"
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["agent", "entered_at"], name="orders_by_agent"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["entered_at", "id"], name="orders_by_time"),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(fields=("ref", "agent"), name="order_ref_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="claim",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("status", "open"),
                    models.Q(("decided_at__isnull", False), models.Q(("answer", ""), _negated=True)),
                    _connector="OR",
                ),
                name="closed_claim_has_an_answer",
            ),
        ),
        migrations.AddConstraint(
            model_name="claim",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("kind", "consultation"),
                    models.Q(("contract__isnull", False), ("event_at__isnull", False)),
                    _connector="OR",
                ),
                name="claim_has_a_subject",
            ),
        ),
        migrations.AddIndex(
            model_name="otcregistration",
            index=models.Index(condition=models.Q(("status", "pending")), fields=["day"], name="otc_pending"),
        ),
        migrations.AddConstraint(
            model_name="otcregistration",
            constraint=models.UniqueConstraint(
                fields=("registering_agent", "ref"), name="otc_ref_is_unique_for_an_agent"
            ),
        ),
        migrations.AddConstraint(
            model_name="otcregistration",
            constraint=models.UniqueConstraint(fields=("broker", "ref"), name="otc_ref_is_unique_for_a_broker"),
        ),
        migrations.AddConstraint(
            model_name="otcregistration",
            constraint=models.CheckConstraint(
                condition=models.Q(("buyer", models.F("seller")), _negated=True), name="otc_has_two_parties"
            ),
        ),
        migrations.AddConstraint(
            model_name="otcregistration",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("broker__isnull", False), ("registering_agent", None)),
                    models.Q(("broker", None), ("registering_agent__isnull", False)),
                    _connector="OR",
                ),
                name="otc_has_one_registrant",
            ),
        ),
        migrations.AddConstraint(
            model_name="otcregistration",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("buyer_confirmed_at__isnull", False),
                        ("seller_confirmed_at__isnull", False),
                        ("status", "confirmed"),
                        ("trade__isnull", False),
                    ),
                    models.Q(models.Q(("status", "confirmed"), _negated=True), ("trade", None)),
                    _connector="OR",
                ),
                name="otc_is_a_trade_when_both_confirm",
            ),
        ),
        migrations.AddConstraint(
            model_name="pricemove",
            constraint=models.UniqueConstraint(
                fields=("contract", "day", "rising", "threshold"), name="move_is_found_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="pricereview",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("status", "open"),
                    models.Q(("decided_at__isnull", False), models.Q(("basis", ""), _negated=True)),
                    _connector="OR",
                ),
                name="closed_review_has_a_basis",
            ),
        ),
        migrations.AddConstraint(
            model_name="outsidequote",
            constraint=models.UniqueConstraint(fields=("review", "agent"), name="participant_is_asked_once"),
        ),
        migrations.AddConstraint(
            model_name="publishedresult",
            constraint=models.UniqueConstraint(
                fields=("day", "product", "first_delivery"), name="published_result_is_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("destroyed_at", None), models.Q(("stored_as", ""), _negated=True)),
                    models.Q(("destroyed_at__isnull", False), ("stored_as", "")),
                    _connector="OR",
                ),
                name="recording_has_a_file_until_destroyed",
            ),
        ),
        migrations.AddConstraint(
            model_name="listeningrequest",
            constraint=models.CheckConstraint(
                condition=models.Q(("answer", ""), ("status", "rejected"), _negated=True), name="rejection_has_a_cause"
            ),
        ),
        migrations.AddConstraint(
            model_name="clientorder",
            constraint=models.CheckConstraint(
                condition=models.Q(("conversation", ""), ("recording", None), _negated=True),
                name="client_order_has_a_record",
            ),
        ),
        migrations.AddConstraint(
            model_name="clientorder",
            constraint=models.CheckConstraint(
                condition=models.Q(("left__lte", models.F("quantity"))), name="client_order_within_quantity"
            ),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(condition=models.Q(("prices_due", True)), fields=["day"], name="sessions_to_publish"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(
                condition=models.Q(("closed_at", None), ("first_sequence", 0)), fields=["day"], name="open_without_book"
            ),
        ),
        migrations.AddConstraint(
            model_name="session",
            constraint=models.UniqueConstraint(fields=("contract", "day"), name="one_session_a_day"),
        ),
        migrations.AddConstraint(
            model_name="wideningrequest",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "pending")),
                fields=("agent", "limit"),
                name="one_pending_widening_request",
            ),
        ),
    ]
