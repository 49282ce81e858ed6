"""For a page that asks the time or the revision for each of its rows."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest
from django.template.response import SimpleTemplateResponse

from common.instance import state_held


def reads_state_once(view: Callable[..., Any]) -> Callable[..., Any]:
    """Only for a view whose GET changes no reference data: it would not see its own change."""

    @wraps(view)
    def held(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.method != "GET":
            return view(request, *args, **kwargs)
        with state_held():
            response = view(request, *args, **kwargs)
            return response.render() if isinstance(response, SimpleTemplateResponse) else response

    return held
