from django.urls import path

from reporting.yearly import views

public = [
    path("yearly/", views.page, name="yearly"),
    path("yearly/MIBGAS_Data_<int:year>.<slug:extension>", views.file, name="yearly_file"),
]
