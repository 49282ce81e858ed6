"""A confirmed import, carried out."""

import io

from django.utils.translation import gettext as _

from common import long_work
from common.errors import Refused
from common.imports.kinds import ImportKind, ImportResult, kind_named
from common.models import PendingUpload


def import_upload(kind: ImportKind, upload: PendingUpload) -> ImportResult:
    result = kind.import_file(io.BytesIO(upload.content), upload.name)
    upload.delete()
    return result


@long_work.kind
def import_large_upload(work: long_work.Work, upload: int, rows: int) -> str:
    if (pending := PendingUpload.objects.filter(pk=upload, user=work.user).first()) is None:
        raise Refused("no_file", _("The file has been imported already, or was uploaded more than a day ago."))
    kind = kind_named(pending.kind)(work.user)
    kind.on_progress = lambda taken: work.progress(taken, rows)
    result = import_upload(kind, pending)
    return "\n".join([result.summary(), *result.notes])
