from django.contrib import admin
from django.urls import path

from mibgas_site.search.views import search

staff = [path("find/", admin.site.admin_view(search), name="search")]
