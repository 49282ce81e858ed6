from django import forms
from django.utils.translation import gettext_lazy as _

from agents.disqualification.models import Cause, Party
from agents.models import Agent
from products.switching.running import running_places, running_segments


class DisqualifyForm(forms.Form):
    agent = forms.ModelChoiceField(Agent.objects.filter(status=Agent.Status.ADMITTED), label=_("Agent"))
    cause = forms.ChoiceField(label=_("Cause (rule 2.4)"), choices=Cause, widget=forms.RadioSelect)
    segments = forms.MultipleChoiceField(
        label=_("Segments"),
        choices=lambda: running_segments().items(),
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("For a withdrawal. For guarantees and the CCP, none means every segment that the cause reaches."),
    )
    places = forms.MultipleChoiceField(
        label=_("Balancing areas"),
        choices=lambda: [(place, place) for place in running_places()],
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("For what a technical manager notifies. For a whole gas system, tick all its areas."),
    )
    sales_only = forms.BooleanField(
        label=_("Sales only"), required=False, help_text=_("For a partial loss of authorisation.")
    )
    first_day = forms.DateField(label=_("First day"), required=False, help_text=_("Empty: at once."))
    last_day = forms.DateField(label=_("Last day"), required=False, help_text=_("Empty: until it is lifted."))
    reason = forms.CharField(
        label=_("Grounds"), max_length=500, help_text=_("Who notified what, and when. The agent reads this.")
    )
    parties = forms.MultipleChoiceField(
        label=_("Also tell"), choices=Party, initial=Party.values, widget=forms.CheckboxSelectMultiple, required=False
    )


class LiftForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=500, help_text=_("The agent reads this."))
