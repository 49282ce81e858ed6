from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from common import staff_menu


def set_up(request: HttpRequest) -> HttpResponse:
    page = {"title": _("Set-up"), "jobs": staff_menu.menu_of(request).jobs_in(staff_menu.SET_UP)}
    return render(request, "admin/staff/set_up.html", admin.site.each_context(request) | page)
