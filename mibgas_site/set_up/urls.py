from django.contrib import admin
from django.urls import path

from mibgas_site.set_up.views import set_up

staff = [path("set-up/", admin.site.admin_view(set_up), name="set_up")]
