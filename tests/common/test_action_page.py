import pytest
from django import forms
from django.contrib.messages.storage.cookie import CookieStorage
from django.core.exceptions import PermissionDenied

from common.admin import ActionPage
from common.errors import BadInput
from tests.factories import make_staff

pytestmark = pytest.mark.django_db


class DayForm(forms.Form):
    day = forms.DateField()


class Reschedule(ActionPage):
    title = "Reschedule"
    permission = "common.change_operator"
    form_class = DayForm
    effects = ["The day will move."]

    def perform(self, form):
        if form.cleaned_data["day"].weekday() > 4:
            raise BadInput("It is a weekend.", "Choose a weekday.")
        return f"Moved to {form.cleaned_data['day']}."


def send(request, role="finance"):
    request.user, request._messages = make_staff(role), CookieStorage(request)
    return Reschedule.as_view()(request)


def test_it_says_what_will_happen(rf):
    assert "The day will move." in send(rf.get("/")).rendered_content


def test_a_day_first_date_reaches_the_operation_and_the_user_is_told(rf):
    request = rf.post("/", {"day": "03/11/2026"})
    assert send(request).url == "/admin/"
    assert [str(message) for message in request._messages] == ["Moved to 2026-11-03."]


def test_each_problem_is_shown_with_what_was_typed(rf):
    page = send(rf.post("/", {"day": "2026-11-07"})).rendered_content
    assert "<p>It is a weekend.</p><p>Choose a weekday.</p>" in page
    assert 'value="2026-11-07"' in page


def test_it_needs_its_permission(rf):
    with pytest.raises(PermissionDenied):
        send(rf.post("/", {"day": "2026-11-03"}), role="auditor")
