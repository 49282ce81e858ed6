from django.utils.translation import gettext_lazy as _

from common.menus import MenuEntry, add, staff_list

add(MenuEntry("portal", _("Messages"), "portal:messages", 900, "read", badge="agents/unread_badge.html"))
add(MenuEntry("portal", _("Account"), "portal:account", position=990, section="company"))

add(
    staff_list(_("Register"), "agents.agent", "register", 10),
    staff_list(_("Agents' users"), "agents.membership", "access", 10),
    staff_list(_("Representatives, brokers"), "agents.intermediary", "access", 20),
    staff_list(_("Powers"), "agents.power", "access", 30),
    staff_list(_("API tokens"), "agents.apitoken", "access", 40),
    staff_list(_("Rate limits"), "agents.ratelimit", "agent_settings", 10),
    staff_list(_("Messages"), "agents.message", "desk", 50),
    staff_list(_("Maintenance"), "agents.maintenancenotice", "desk", 60),
    staff_list(_("Staff"), "agents.staffmember", "operator", 20),
)
