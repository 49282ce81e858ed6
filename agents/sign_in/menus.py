from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(
    MenuEntry("portal", _("Security"), "public:security", position=995, section="company"),
    MenuEntry(
        "staff",
        _("Sign-ins"),
        "admin:agents_signinaccount_changelist",
        76,
        "agents.view_signinaccount",
        "system",
        "passkey",
    ),
)
