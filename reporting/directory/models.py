from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


class AssistanceNumber(models.Model):
    """A telephone on which agents get help while a session is open (rule 5.2)."""

    LEAST = 2

    label = models.CharField(_("what it is for"), max_length=80)
    number = models.CharField(
        _("telephone"),
        max_length=30,
        unique=True,
        validators=[
            RegexValidator(r"^\+[1-9]( ?[0-9]){6,14}\Z", _("Write + and the country code, then digits and spaces."))
        ],
    )
    note = models.CharField(_("note"), max_length=200, blank=True, help_text=_("Such as its hours or languages."))
    position = models.PositiveSmallIntegerField(_("place in the list"), default=1)

    class Meta:
        verbose_name = _("assistance number")
        verbose_name_plural = _("assistance numbers")
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self.label} ({self.number})"

    @property
    def link(self) -> str:
        return "tel:" + self.number.replace(" ", "")
