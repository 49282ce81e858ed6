from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add

add(MenuEntry("portal", _("Messages"), "portal:messages", 900, "read", badge="agents/unread_badge.html"))
add(MenuEntry("portal", _("Account"), "portal:account", position=990))

for title, model, position, section, icon in [
    (_("Register"), "agent", 10, "agents", "business"),
    (_("Agents' users"), "membership", 20, "agents", "group"),
    (_("Representatives, brokers"), "intermediary", 24, "agents", "connect_without_contact"),
    (_("Powers"), "power", 26, "agents", "approval"),
    (_("API tokens"), "apitoken", 30, "agents", "key"),
    (_("Rate limits"), "ratelimit", 65, "agents", "speed"),
    (_("Messages"), "message", 40, "agents", "mail"),
    (_("Maintenance"), "maintenancenotice", 50, "agents", "build"),
    (_("Staff"), "staffmember", 75, "system", "badge"),
]:
    add(MenuEntry("staff", title, f"admin:agents_{model}_changelist", position, f"agents.view_{model}", section, icon))
