from django import forms
from django.utils.translation import gettext_lazy as _

from common.errors import Refused
from common.models import User
from invoicing.verification.integrity import MAX_BYTES
from invoicing.verification.verify import Verdict, verify_upload


class VerifyForm(forms.Form):
    file = forms.FileField(
        label=_("Facturae file"),
        help_text=_("The .xsig or .xml file, exactly as you received it. It is not kept."),
        widget=forms.FileInput({"accept": ".xsig,.xml"}),
    )

    def verdict_for(self, user: User) -> Verdict | None:
        """None if the form has an error to show."""
        if not self.is_valid():
            return None
        try:
            return verify_upload(user, self.cleaned_data["file"].read(MAX_BYTES + 1))
        except Refused as refusal:
            self.add_error("file", refusal.detail)
            return None
