from django import template
from django.http import HttpRequest

from common import staff_menu

register = template.Library()


@register.simple_tag
def staff_menu_of(request: HttpRequest) -> staff_menu.Menu:
    return staff_menu.menu_of(request)
