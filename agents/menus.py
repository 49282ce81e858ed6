from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Messages"), "portal:messages", 900, "read", badge="agents/unread_badge.html"))
add(MenuEntry("portal", _("Account"), "portal:account", position=990, section="company"))

for title, model, position, section, icon in [
    (_("Register"), "agent", 10, "agents", "business"),
    (_("Agents' users"), "membership", 20, "access", "group"),
    (_("Representatives, brokers"), "intermediary", 24, "access", "connect_without_contact"),
    (_("Powers"), "power", 26, "access", "approval"),
    (_("API tokens"), "apitoken", 30, "access", "key"),
    (_("Rate limits"), "ratelimit", 65, "access", "speed"),
    (_("Messages"), "message", 15, "market", "mail"),
    (_("Maintenance"), "maintenancenotice", 16, "market", "build"),
    (_("Staff"), "staffmember", 75, "system", "badge"),
]:
    add(MenuEntry("staff", title, f"admin:agents_{model}_changelist", position, f"agents.view_{model}", section, icon))
