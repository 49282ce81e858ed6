"""The operator's logo. It is kept as a PNG of our own making, so nothing but pixels survives an upload."""

import hashlib
from io import BytesIO
from pathlib import PurePosixPath

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _
from PIL import Image, ImageFile, ImageOps

from common import revision
from common.errors import Refused

FOLDER = "branding"
MAX_MEGABYTES = 2
MAX_SIDE_PIXELS = 4000
KEPT_PIXELS = (640, 160)


def prepared(upload: File) -> bytes:
    if upload.size > MAX_MEGABYTES * 2**20:
        raise Refused("file_too_large", _("The logo must not be larger than %(size)s MB.") % {"size": MAX_MEGABYTES})
    too_many_pixels = Refused(
        "image_too_large",
        _("The logo must not be wider or taller than %(size)s pixels.") % {"size": MAX_SIDE_PIXELS},
    )
    # Importing WeasyPrint turns this on for the whole process.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with Image.open(upload, formats=["PNG", "JPEG"]) as image:
            if max(image.size) > MAX_SIDE_PIXELS:
                raise too_many_pixels
            pixels = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_many_pixels from None
    except (OSError, SyntaxError, ValueError):
        raise Refused("not_an_image", _("The logo must be a complete PNG or JPEG image.")) from None
    pixels.thumbnail(KEPT_PIXELS)
    pixels.info.clear()
    png = BytesIO()
    pixels.save(png, "PNG")
    return png.getvalue()


def replace(png: bytes | None) -> None:
    """`None` removes it. The old file goes last, so a failed write leaves it in place."""
    old = _stored()
    if png is not None:
        name = f"{FOLDER}/{hashlib.sha256(png).hexdigest()[:16]}.png"
        if name in old:
            old.remove(name)
        else:
            default_storage.save(name, ContentFile(png))
    for name in old:
        default_storage.delete(name)
    revision.expire()


def stored_name() -> str | None:
    return next(iter(_stored()), None)


def version() -> str | None:
    """It changes with the picture, so browsers may keep each version for good."""
    name = stored_name()
    return PurePosixPath(name).stem if name else None


def _stored() -> list[str]:
    try:
        return [f"{FOLDER}/{name}" for name in default_storage.listdir(FOLDER)[1]]
    except FileNotFoundError:
        return []
