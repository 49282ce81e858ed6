"""The second step: a code from an authenticator app (RFC 6238), or a recovery code."""

import hashlib

from django.utils import translation
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from agents.languages import language_of
from agents.sign_in.custody import require_custody
from common import audit
from common.errors import Refused
from common.instance import is_test
from common.locking import back_office_transaction
from common.mail import send_mail
from common.models import Operator, User

RECOVERY_CODES = 10


def device_of(person: User) -> TOTPDevice | None:
    return TOTPDevice.objects.filter(user=person).first()


def is_required_of(person: User) -> bool:
    return (person.is_staff or person.is_superuser) and not is_test()


def issuer(_device: TOTPDevice) -> str:
    """The name under which the app lists the account."""
    name = Operator.objects.values_list("name", flat=True).first() or _("Gas exchange")
    return f"{name} (test)" if is_test() else name


def recovery_codes_left(person: User) -> int:
    return StaticToken.objects.filter(device__user=person).count()


@back_office_transaction()
def enrol(person: User, key: str, code: str) -> list[str]:
    """Keep `key` if `code` shows that the app has it. Returns recovery codes, which are never shown again."""
    if device_of(person):
        raise Refused("already_enrolled", _("This user already has an authenticator."))
    if not TOTPDevice.objects.create(user=person, name="app", key=key).verify_token(_compact(code)):
        raise Refused("wrong_code", _("This is not the code that the app should show now. Check your phone's clock."))
    audit.record(person, "user.authenticator_added", person)
    _tell(person, gettext_noop("An authenticator app was set up for the user %s."))
    return _replace_recovery_codes(person)


@back_office_transaction()
def accepts(person: User, code: str) -> bool:
    """Each code works once: the lock keeps two requests from spending the same one."""
    code = _compact(code)
    from_app = code.isdecimal() and len(code) == 6
    device = device_of(person) if from_app else StaticDevice.objects.filter(user=person).first()
    if device is None or not device.verify_token(code if from_app else _digest(code)):
        return False
    if not from_app:
        audit.record(person, "user.recovery_code_used", person)
    return True


@back_office_transaction()
def renew_recovery_codes(person: User) -> list[str]:
    audit.record(person, "user.recovery_codes_renewed", person)
    return _replace_recovery_codes(person)


@back_office_transaction()
def switch_off(person: User) -> None:
    if is_required_of(person):
        raise Refused("authenticator_required", _("Staff cannot do without an authenticator."))
    _remove(person, person)


@back_office_transaction()
def reset(user: User | None, person: User) -> None:
    """For a lost device. The sessions that it opened end."""
    require_custody(user, person)
    if user == person:
        raise Refused("own_access", _("You cannot reset your own authenticator: ask another superuser."))
    _remove(user, person)


def _remove(user: User | None, person: User) -> None:
    if not device_of(person):
        raise Refused("not_enrolled", _("This user has no authenticator."))
    TOTPDevice.objects.filter(user=person).delete()
    StaticDevice.objects.filter(user=person).delete()
    audit.record(user, "user.authenticator_removed", person)
    _tell(person, gettext_noop("The authenticator app of the user %s was removed."))


def _replace_recovery_codes(person: User) -> list[str]:
    StaticDevice.objects.filter(user=person).delete()
    device = StaticDevice.objects.create(user=person, name="recovery")
    codes = [
        "-".join(get_random_string(4, "abcdefghjkmnpqrstuvwxyz23456789") for _group in range(4))
        for _code in range(RECOVERY_CODES)
    ]
    StaticToken.objects.bulk_create(StaticToken(device=device, token=_digest(_compact(code))) for code in codes)
    return codes


def _compact(code: str) -> str:
    return "".join(code.lower().replace("-", " ").split())


def _digest(code: str) -> str:
    """django-otp would keep the code itself, in a column of 16 characters."""
    return hashlib.sha256(code.encode()).hexdigest()[:16]


def _tell(person: User, news: str) -> None:
    with translation.override(language_of(person)):
        advice = _("If you did not expect this, tell the operator's back office at once.")
        send_mail(person.email, _("Your sign-in has changed"), f"{_(news) % person.username}\n\n{advice}\n")
