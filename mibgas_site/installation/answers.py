"""What `setup` needs to know, and the checks on it. Nothing here writes."""

import os
import re
from pathlib import Path
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ImproperlyConfigured
from django.forms.models import model_to_dict
from stdnum import iban

from common import clock
from common.admin.records import OperatorForm
from common.errors import Refused
from common.models import Operator, User
from invoicing.models import BankAccount
from invoicing.parties import Party
from invoicing.signing import keys
from mibgas_site.services import smtp_settings
from products.switching.running import running_segments
from products.venues import all_segments

IDENTITY = ["name", "vat_id", "eic", "address", "postcode", "town", "province", "country", "email", "registry_details"]
# These have no flag: any user of the host can read a command line.
SECRET_VARIABLES = {
    "admin_password": "MIBGAS_ADMIN_PASSWORD",
    "mail_url": "MIBGAS_MAIL_URL",
    "signing_password": "MIBGAS_SIGNING_PASSWORD",
}
SITE_URL = re.compile(r"https://([a-z0-9]([a-z0-9.-]*[a-z0-9])?)(:[0-9]{1,5})?")


class Answers(OperatorForm):
    logo = remove_logo = None  # type: ignore[assignment]
    iban = forms.CharField(label="IBAN to which invoices are paid", required=False)
    segments = forms.CharField(label="Segments to run, parted by commas")
    site_url = forms.CharField(label="Public address, as https://market.example", required=False)
    mail_url = forms.CharField(label="Mail server, as smtp+tls://user:password@host:587", required=False)
    admin = forms.CharField(label="First administrator's username", max_length=150)
    admin_email = forms.EmailField(label="First administrator's email")
    admin_password = forms.CharField(label="First administrator's password", strip=False)
    signing_key = forms.CharField(label="PKCS#12 file that signs invoices", required=False)
    signing_password = forms.CharField(label="Its password", required=False, strip=False)

    class Meta:
        model = Operator
        fields = IDENTITY

    def __init__(self, given: dict[str, str]) -> None:
        """What is not given stays as it is."""
        super().__init__(_current() | given, instance=Operator.objects.first() or Operator(pk=1))
        self.fields["segments"].label = f"Segments to run, of {', '.join(all_segments())}"
        if User.objects.filter(is_superuser=True, is_active=True).exists():
            self.fields["admin"].required = False
            del self.fields["admin_email"], self.fields["admin_password"]

    @property
    def needs_administrator(self) -> bool:
        return "admin_password" in self.fields

    def clean_iban(self) -> str:
        number = self.cleaned_data["iban"]
        if number and not iban.is_valid(number):
            raise forms.ValidationError("This IBAN has the wrong length or check digits.")
        return iban.compact(number)

    def clean_segments(self) -> list[str]:
        codes = self.cleaned_data["segments"].lower().replace(",", " ").split()
        if not codes or not set(codes) <= all_segments().keys():
            raise forms.ValidationError(f"Choose from: {', '.join(all_segments())}.")
        return codes

    def clean_site_url(self) -> str:
        url = self.cleaned_data["site_url"].lower().rstrip("/")
        if url and not SITE_URL.fullmatch(url):
            raise forms.ValidationError("Give https:// and a host name, with no path.")
        return url

    def clean_mail_url(self) -> str:
        url = self.cleaned_data["mail_url"]
        try:
            if url:
                smtp_settings(url)
        except ImproperlyConfigured as error:
            raise forms.ValidationError(str(error)) from None
        return url

    def clean_admin(self) -> str:
        name = User.normalize_username(self.cleaned_data["admin"])
        namesakes = User.objects.filter(username__iexact=name)
        if self.needs_administrator:
            User.username_validator(name)
            if namesakes.exists():
                raise forms.ValidationError("Another user has this name.")
        elif name and not namesakes.filter(is_superuser=True).exists():
            raise forms.ValidationError("There is an administrator already, who adds others in the back office.")
        return name

    def clean_admin_password(self) -> str:
        known = self.cleaned_data
        person = User(username=known.get("admin", ""), email=known.get("admin_email", ""))
        validate_password(known["admin_password"], person)
        return known["admin_password"]

    def clean(self) -> dict[str, Any]:
        known = self.cleaned_data
        if known.keys() >= set(IDENTITY) - {"email"}:
            party = Party(**{name: known.get(name, "") for name in IDENTITY})
            if problems := list(party.problems()):
                self.add_error("postcode" if party.country == "ES" else "country", " ".join(problems))
        if known.get("signing_key"):
            self._check_signing_key(Path(known["signing_key"]), known.get("signing_password", ""))
        return known

    def _check_signing_key(self, path: Path, password: str) -> None:
        if settings.SIGNING_PKCS11_MODULE:
            self.add_error("signing_key", "A signing device is in use. Remove MIBGAS_PKCS11_MODULE first.")
            return
        try:
            keys.fit_to_sign(keys.read_key_file(path, password), clock.now())
        except Refused as refusal:
            self.add_error("signing_key", refusal.detail)


def account_in_force() -> str:
    return BankAccount.objects.filter(valid_from__lte=clock.today()).values_list("iban", flat=True).first() or ""


def _current() -> dict[str, str]:
    return {
        **model_to_dict(Operator.objects.first() or Operator(), IDENTITY),
        **{name: os.environ.get(variable, "") for name, variable in SECRET_VARIABLES.items()},
        "iban": account_in_force(),
        "segments": ",".join(running_segments()),
        "site_url": settings.SITE_URL if SITE_URL.fullmatch(settings.SITE_URL) else "",
    }
