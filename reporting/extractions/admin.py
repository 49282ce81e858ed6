from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.html import format_html, format_html_join
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage, ReadOnlyAdmin, ReadOnlyInline, StaffPage
from common.errors import Refused
from reporting.extractions import operations
from reporting.extractions.models import Extraction, ExtractionDownload

MAKE = "reporting.make_extraction"
REFRESH_SECONDS = 3


class RequestForm(forms.Form):
    supervisor = forms.CharField(label=_("Supervisor"), max_length=100, help_text=_("For example ACER or CNMC."))
    reference = forms.CharField(label=_("Reference of the request"), max_length=100)
    first_day = forms.DateField(label=_("First day"))
    last_day = forms.DateField(label=_("Last day"))


class Ask(ActionPage):
    title = _("New extraction")
    submit_label = _("Extract")
    permission = MAKE
    icon = "add"
    form_class = RequestForm
    effects = [
        _("A worker writes the period's orders, order events and trades, and the agents, to a ZIP of CSV files."),
        _("The files name every agent. The extraction and each download are logged under your name."),
    ]

    def perform(self, form: RequestForm) -> HttpResponse:
        extraction = operations.ask(self.user, **form.cleaned_data)
        return redirect("admin:reporting_extraction_change", extraction.pk)


class TryAgain(ActionPage):
    title = _("Try again")
    permission = MAKE
    icon = "replay"
    effects = [_("A worker makes the extraction from its beginning.")]

    def perform(self, form: forms.Form) -> StrOrPromise:
        operations.try_again(self.user, self.subject)
        return _("The extraction is waiting for a worker.")


class Download(StaffPage):
    title = _("Download")
    permission = MAKE

    @method_decorator(never_cache)
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        extraction = self.subject
        try:
            file = operations.download(self.user, extraction)
        except Refused as refusal:
            messages.error(request, refusal.detail)
            return redirect("admin:reporting_extraction_change", extraction.pk)
        name = f"{slugify(extraction.supervisor)}-{extraction.first_day}-{extraction.last_day}.zip"
        return FileResponse(file, as_attachment=True, filename=name)


class Downloads(ReadOnlyInline):
    model = ExtractionDownload
    fields = readonly_fields = ["at", "user"]


@admin.register(Extraction)
class ExtractionAdmin(ReadOnlyAdmin):
    list_display = ["supervisor", "reference", "first_day", "last_day", "asked_at", "asked_by", "progress"]
    list_select_related = ["asked_by"]
    search_fields = ["supervisor", "reference"]
    ordering = ["-pk"]
    inlines = [Downloads]
    actions_list = ["ask"]
    actions_detail = ["try_again"]
    ask = Ask.as_action()
    try_again = TryAgain.as_action("try_again")
    custom_urls = [("<int:object_id>/download/", "reporting_extraction_download", Download.as_view())]

    def has_try_again_permission(self, request: HttpRequest, object_id: Any = None) -> bool:
        return str(object_id).isdecimal() and Extraction.objects.filter(pk=object_id, state="failed").exists()

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        fields = list(self.list_display)
        if obj and obj.state == Extraction.State.READY:
            fields += ["made_at", "contents", "sha256", *(["file"] if request.user.has_perm(MAKE) else [])]
        return [*fields, "error"] if obj and obj.error else fields

    get_readonly_fields = get_fields

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        response = super().render_change_form(request, context, *args, **kwargs)
        if context["original"].unfinished:
            response["Refresh"] = REFRESH_SECONDS
        return response

    @admin.display(description=_("state"))
    def progress(self, extraction: Extraction) -> str:
        state = extraction.get_state_display()
        return f"{state} ({extraction.percent} %)" if extraction.state == Extraction.State.RUNNING else state

    @admin.display(description=_("rows"))
    def contents(self, extraction: Extraction) -> str:
        return format_html_join("", "<div>{}: {}</div>", sorted(extraction.rows.items()))

    @admin.display(description=_("file"))
    def file(self, extraction: Extraction) -> str:
        address = reverse("admin:reporting_extraction_download", args=[extraction.pk])
        words = _("Download the ZIP (%(size)s)") % {"size": filesizeformat(extraction.size)}
        return format_html('<a class="staff-link" href="{}">{}</a>', address, words)
