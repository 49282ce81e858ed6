from django.urls import path

from reporting.calendars import views

public = [
    path("calendars/", views.page, name="calendars"),
    path("calendars/<slug:calendar>.ics", views.file, name="calendar_file"),
]
