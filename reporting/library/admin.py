from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from common.admin import ActionPage, ReadOnlyAdmin, ReadOnlyInline
from reporting.library import publishing
from reporting.library.models import DocumentVersion, MarketDocument

TOLD = _("All agents get a message and a mail, and a market notice is published. This cannot be taken back.")
REPLACES = _("From its day it replaces every earlier version, even one that has yet to apply. They all stay public.")


class ChangeForm(forms.Form):
    summary = forms.CharField(label=_("What changes"), max_length=2000, widget=forms.Textarea({"rows": 3}))
    applies_from = forms.DateField(
        label=_("Applies from"),
        initial=publishing.first_day_with_notice,
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
    )
    short_notice_reason = forms.CharField(
        label=_("Reason for the short notice"),
        max_length=500,
        required=False,
        help_text=_("Only with less than a week's notice (rule 8). The reason is public."),
    )


class VersionForm(ChangeForm):
    file = forms.FileField(label=_("File"), help_text=_("A PDF of up to 10 MB."))
    field_order = ["kind", "title", "file"]


class DocumentForm(VersionForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=MarketDocument.Kind.choices)
    title = forms.CharField(label=_("Title"), max_length=150, help_text=_("Without a version or date: it stays."))


class PublishPage(ActionPage):
    title = _("Publish a document")
    permission = "reporting.add_marketdocument"
    icon = "upload_file"
    form_class = DocumentForm
    effects = [_("Anyone can download it at once."), TOLD]

    def perform(self, form: Any) -> Any:
        publishing.publish_document(self.user, **form.cleaned_data)
        return _("The document is published.")


class VersionPage(ActionPage):
    title = _("Publish a new version")
    permission = "reporting.add_marketdocument"
    icon = "upload_file"
    form_class = VersionForm
    effects = [_("Anyone can download it at once."), REPLACES, TOLD]

    def perform(self, form: Any) -> Any:
        version = publishing.publish_version(self.user, self.subject, **form.cleaned_data)
        return _("Version %(number)s is published.") % {"number": version.number}


class RepealPage(ActionPage):
    title = _("Repeal")
    permission = "reporting.add_marketdocument"
    icon = "cancel"
    dangerous = True
    form_class = ChangeForm
    effects = [_("From that day no version is in force. They all stay public."), TOLD]

    def perform(self, form: Any) -> Any:
        publishing.repeal(self.user, self.subject, **form.cleaned_data)
        return _("The repeal is published.")


class VersionInline(ReadOnlyInline):
    model = DocumentVersion
    fields = readonly_fields = ["number", "applies_from", "published_at", "summary", "short_notice_reason", "download"]

    @admin.display(description=_("file"))
    def download(self, version: DocumentVersion) -> object:
        if version.file is None:
            return _("Repeal")
        address = reverse("public:document_file", args=[version.document_id, version.number])
        return format_html('<a class="staff-link" href="{}">PDF</a>', address)


@admin.register(MarketDocument)
class MarketDocumentAdmin(ReadOnlyAdmin):
    list_display = fields = readonly_fields = ["title", "kind", "standing"]
    list_filter = ["kind"]
    search_fields = ["title"]
    inlines = [VersionInline]
    actions_list = ["publish"]
    actions_detail = ["amend", "repeal"]
    publish = PublishPage.as_action()
    amend = VersionPage.as_action()
    repeal = RepealPage.as_action()

    def get_queryset(self, request: HttpRequest) -> QuerySet[MarketDocument]:
        return super().get_queryset(request).prefetch_related("versions")

    @admin.display(description=_("state"))
    def standing(self, document: MarketDocument) -> str:
        return "; ".join(
            (_("Version %(number)s from %(day)s") if version.file_id else _("Repealed from %(day)s"))
            % {"number": version.number, "day": version.applies_from}
            for version, _state in document.current()
        )
