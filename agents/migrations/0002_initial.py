import django.contrib.auth.models
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("agents", "0001_initial"),
        ("common", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="SignInAccount",
            fields=[],
            options={
                "verbose_name": "sign-in",
                "proxy": True,
                "default_permissions": ["view", "change"],
                "indexes": [],
                "constraints": [],
            },
            bases=("common.user",),
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="StaffMember",
            fields=[],
            options={
                "verbose_name": "member of staff",
                "verbose_name_plural": "staff",
                "proxy": True,
                "default_permissions": ["view", "change"],
                "indexes": [],
                "constraints": [],
            },
            bases=("common.user",),
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.AddField(
            model_name="application",
            name="administrator",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="administrator",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="applications",
                to="agents.agent",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="attachment",
            name="application",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="attachments", to="agents.application"
            ),
        ),
        migrations.AddField(
            model_name="attachment",
            name="document",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="common.document"
            ),
        ),
        migrations.AddField(
            model_name="clientcertificate",
            name="renews",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="renewals",
                to="agents.clientcertificate",
                verbose_name="renews",
            ),
        ),
        migrations.AddField(
            model_name="clientcertificate",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="certificates",
                to=settings.AUTH_USER_MODEL,
                verbose_name="holder",
            ),
        ),
        migrations.AddField(
            model_name="confirmation",
            name="application",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="confirmations", to="agents.application"
            ),
        ),
        migrations.AddField(
            model_name="confirmation",
            name="confirmed_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="contact",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="contacts",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="datachange",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="data_changes",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="datachange",
            name="asked_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="asked by",
            ),
        ),
        migrations.AddField(
            model_name="datachange",
            name="decided_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="decided by",
            ),
        ),
        migrations.AddField(
            model_name="disqualification",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="disqualifications",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="disqualification",
            name="imposed_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="imposed by",
            ),
        ),
        migrations.AddField(
            model_name="disqualification",
            name="lifted_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="lifted by",
            ),
        ),
        migrations.AddField(
            model_name="intermediary",
            name="agent",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="as_intermediary",
                to="agents.agent",
            ),
        ),
        migrations.AddConstraint(
            model_name="listinuse",
            constraint=models.UniqueConstraint(fields=("kind", "scope"), name="one_list_in_use_a_scope"),
        ),
        migrations.AddConstraint(
            model_name="maintenancenotice",
            constraint=models.CheckConstraint(
                condition=models.Q(("ends_at__gt", models.F("starts_at"))), name="maintenance_lasts"
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="agent",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="memberships",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="intermediary",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="memberships",
                to="agents.intermediary",
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="memberships",
                to=settings.AUTH_USER_MODEL,
                verbose_name="user",
            ),
        ),
        migrations.AddField(
            model_name="invitation",
            name="membership",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="invitation", to="agents.membership"
            ),
        ),
        migrations.AddField(
            model_name="apitoken",
            name="membership",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="tokens",
                to="agents.membership",
                verbose_name="user",
            ),
        ),
        migrations.AddField(
            model_name="message",
            name="agent",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="messages",
                to="agents.agent",
                verbose_name="to",
            ),
        ),
        migrations.AddField(
            model_name="message",
            name="sent_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="sent by",
            ),
        ),
        migrations.AddField(
            model_name="messagereceipt",
            name="message",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="receipts", to="agents.message"
            ),
        ),
        migrations.AddField(
            model_name="messagereceipt",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="noticeaddress",
            constraint=models.UniqueConstraint(fields=("party", "email"), name="notice_address_is_unique"),
        ),
        migrations.AddField(
            model_name="portfolio",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="portfolios",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="power",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="powers",
                to="agents.agent",
                verbose_name="given by",
            ),
        ),
        migrations.AddField(
            model_name="power",
            name="document",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="common.document",
                verbose_name="power of attorney",
            ),
        ),
        migrations.AddField(
            model_name="power",
            name="intermediary",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="powers",
                to="agents.intermediary",
                verbose_name="given to",
            ),
        ),
        migrations.AddField(
            model_name="ratelimit",
            name="agent",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="rate_limit",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="receivedfile",
            name="sender",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="agents.filesender",
                verbose_name="sender",
            ),
        ),
        migrations.AddField(
            model_name="receivedfile",
            name="user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="uploaded by",
            ),
        ),
        migrations.AddField(
            model_name="registrationpayment",
            name="agent",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="agents.agent"
            ),
        ),
        migrations.AddField(
            model_name="remark",
            name="application",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="remarks", to="agents.application"
            ),
        ),
        migrations.AddField(
            model_name="retention",
            name="agent",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="retention",
                to="agents.agent",
                verbose_name="company",
            ),
        ),
        migrations.AddField(
            model_name="segmentadmission",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="segments",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="supportingdocument",
            name="document",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="common.document"
            ),
        ),
        migrations.AddField(
            model_name="supportingdocument",
            name="intermediary",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="documents", to="agents.intermediary"
            ),
        ),
        migrations.AddField(
            model_name="withdrawal",
            name="agent",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="withdrawals",
                to="agents.agent",
                verbose_name="agent",
            ),
        ),
        migrations.AddField(
            model_name="withdrawal",
            name="entered_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="entered by",
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "open")), fields=("agent",), name="one_open_application"
            ),
        ),
        migrations.AddConstraint(
            model_name="confirmation",
            constraint=models.UniqueConstraint(fields=("application", "item"), name="item_is_confirmed_once"),
        ),
        migrations.AddConstraint(
            model_name="contact",
            constraint=models.UniqueConstraint(fields=("agent", "purpose"), name="one_contact_for_a_purpose"),
        ),
        migrations.AddConstraint(
            model_name="datachange",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "waiting")), fields=("agent",), name="one_waiting_change"
            ),
        ),
        migrations.AddConstraint(
            model_name="disqualification",
            constraint=models.CheckConstraint(
                condition=models.Q(("last_day", None), ("last_day__gte", models.F("first_day")), _connector="OR"),
                name="disqualification_ends_after_it_begins",
            ),
        ),
        migrations.AddConstraint(
            model_name="disqualification",
            constraint=models.UniqueConstraint(
                condition=models.Q(("lifted_at", None), models.Q(("key", ""), _negated=True)),
                fields=("agent", "key"),
                name="one_open_disqualification_a_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="intermediary",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("agent__isnull", False), ("kind", "agent")),
                    models.Q(models.Q(("kind", "agent"), _negated=True), ("agent", None)),
                    _connector="OR",
                ),
                name="representing_agent_is_an_agent",
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("user", "agent"), name="membership_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(
                fields=("user", "intermediary"), name="intermediary_membership_is_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("agent", None), ("intermediary__isnull", False)),
                    models.Q(("agent__isnull", False), ("intermediary", None)),
                    _connector="OR",
                ),
                name="membership_is_of_one_company",
            ),
        ),
        migrations.AddConstraint(
            model_name="messagereceipt",
            constraint=models.UniqueConstraint(fields=("user", "message"), name="one_receipt_a_user"),
        ),
        migrations.AddConstraint(
            model_name="portfolio",
            constraint=models.UniqueConstraint(fields=("agent", "name"), name="portfolio_name_is_unique"),
        ),
        migrations.AddConstraint(
            model_name="power",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("valid_until", None), ("valid_until__gte", models.F("valid_from")), _connector="OR"
                ),
                name="power_ends_after_it_begins",
            ),
        ),
        migrations.AddConstraint(
            model_name="segmentadmission",
            constraint=models.UniqueConstraint(
                condition=models.Q(("withdrawn_on", None)),
                fields=("agent", "segment"),
                name="one_open_place_in_a_segment",
            ),
        ),
    ]
