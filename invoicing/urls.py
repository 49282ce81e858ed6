from django.urls import URLPattern

portal: list[URLPattern] = []
api: list[URLPattern] = []
