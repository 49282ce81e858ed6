from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from common.models import User
from common.staff_menu import menu_of
from mibgas_site.search.finders import find


class SearchForm(forms.Form):
    q = forms.CharField(max_length=200, required=False)


def search(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    form = SearchForm(request.GET)
    text = form.cleaned_data["q"] if form.is_valid() else ""
    found = list(find(request.user, menu_of(request), text)) if text else []
    if len(found) == 1 and len(found[0].rows) == 1:
        return redirect(found[0].rows[0].link)
    page = {"title": _("Search"), "searched": text, "found": found, "problems": form.errors.get("q")}
    return render(request, "admin/staff/search.html", admin.site.each_context(request) | page)
