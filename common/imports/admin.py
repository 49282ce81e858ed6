"""Import with a preview, and export of what a list shows, for a model admin."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import long_work
from common.admin import ActionPage, exports
from common.admin.lists import ListAdmin
from common.errors import Refused
from common.files.writers import Rows
from common.imports import confirmed
from common.imports.kinds import ImportKind
from common.models import PendingUpload

ROWS_AT_ONCE = 500


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), required=False, help_text=_("CSV or XLSX, as your spreadsheet saves it."))
    upload = forms.IntegerField(widget=forms.HiddenInput, required=False)
    # As the preview counted them.
    rows = forms.IntegerField(widget=forms.HiddenInput, required=False)


class ImportPage(ActionPage):
    template_name = "admin/imports/import.html"
    form_class = UploadForm
    kind: type[ImportKind] = ImportKind
    title = ""
    permission = ""
    submit_label = _("Preview")
    effects = [
        _("You see what the file would change before anything is stored."),
        _("If any row is wrong, nothing is imported, and every wrong row is listed."),
    ]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form = super().get_form(form_class)
        if self.kind.foreign_format:
            form.fields["file"].help_text = self.kind.foreign_format
        return form

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        if self.kind.foreign_format:
            return []
        return [(_("Columns"), ", ".join(column.name for column in self.kind.columns))]

    def perform(self, form: UploadForm) -> StrOrPromise | HttpResponse:
        if file := form.cleaned_data["file"]:
            return self._preview(file)
        mine = PendingUpload.objects.filter(user=self.user, kind=self.kind.name)
        upload = mine.filter(pk=form.cleaned_data["upload"]).first()
        if upload is None:
            raise Refused("no_file", _("Choose a file."))
        if (rows := form.cleaned_data["rows"] or 0) > ROWS_AT_ONCE:
            title = _("Import of %(file)s") % {"file": upload.name}
            task = long_work.request(
                self.user, confirmed.import_large_upload, title, self.permission, upload=upload.pk, rows=rows
            )
            return HttpResponseRedirect(long_work.page_of(task))
        result = confirmed.import_upload(self.kind(self.user), upload)
        for note in result.notes:
            messages.info(self.request, note)
        return result.summary()

    def _preview(self, file: Any) -> HttpResponse:
        result = self.kind(self.user).import_file(file.file, file.name, dry_run=True)
        file.seek(0)
        upload = PendingUpload.objects.create(user=self.user, kind=self.kind.name, name=file.name, content=file.read())
        columns = list(dict.fromkeys(name for _change, row in result.preview for name in row.values))
        rows = [(change, row.number, [row.values.get(name) for name in columns]) for change, row in result.preview]
        return self.render_to_response(self.get_context_data(result=result, upload=upload, columns=columns, rows=rows))


class ImportExportMixin(ListAdmin):
    """Routes `admin:APP_MODEL_import` and `admin:APP_MODEL_export`, and their buttons above the list."""

    import_kind: type[ImportKind]

    def get_urls(self) -> list[URLPattern]:
        kind, route, guarded = (
            self.import_kind,
            f"{self.opts.app_label}_{self.opts.model_name}",
            self.admin_site.admin_view,
        )
        page = ImportPage.as_view(kind=kind, title=_("Import from a file"), permission=kind.import_permission)
        return [
            path("import/", guarded(page), {"model_admin": self}, name=f"{route}_import"),
            path("export/csv/", guarded(self.export), {"file_format": "csv"}, name=f"{route}_export"),
            path("export/xlsx/", guarded(self.export), {"file_format": "xlsx"}, name=f"{route}_export_xlsx"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        may_import = request.user.has_perm(self.import_kind.import_permission)
        return super().changelist_view(request, {"may_import": may_import, **(extra_context or {})})

    @property
    def export_name(self) -> str:
        return self.import_kind.name

    def export(self, request: Any, file_format: str) -> HttpResponseBase:
        return exports.respond(self, request, file_format)

    def export_link(self, shown: Any, file_format: str) -> str:
        whole_list = reverse(f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")
        return f"{whole_list}export/{file_format}/{shown.get_query_string()}"

    def export_rows(self, request: Any, records: QuerySet[Any]) -> Rows:
        """In the import's columns, which are the same in every language."""
        kind = self.import_kind(request.user)
        return kind.export_rows(kind.get_queryset().filter(pk__in=records.values("pk")))
