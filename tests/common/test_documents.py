import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404

from common import documents
from common.errors import BadInput
from common.models import Document

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"<html><script></script>", "not a PDF"), (b"", "not a PDF"), (b"%PDF-" + bytes(10 * 2**20), "10 MB")],
    ids=["html", "empty", "large"],
)
def test_type_and_size_are_judged_by_the_content(content, cause):
    with pytest.raises(BadInput, match=cause):
        documents.store(None, SimpleUploadedFile("power.pdf", content, "application/pdf"))
    assert not Document.objects.exists()


def test_a_document_is_an_attachment_under_its_true_extension_until_it_is_destroyed():
    document = documents.store(None, SimpleUploadedFile("power.html", b"%PDF-1.7", "text/html"))
    response = documents.download(document)
    assert response["Content-Disposition"] == 'attachment; filename="power.pdf"'
    assert (response["Content-Type"], response.content) == ("application/pdf", b"%PDF-1.7")
    documents.destroy(document)
    with pytest.raises(Http404):
        documents.download(document)
