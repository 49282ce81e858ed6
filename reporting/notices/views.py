from datetime import UTC, datetime

from django.core.paginator import Paginator
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import linebreaks
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.instance import is_test
from common.mail import site_link
from common.models import Operator
from reporting.notices.models import Notice

PAGE_SIZE = 20
FEED_SIZE = 50


class NoticeFeed(Atom1Feed):
    def latest_post_date(self) -> datetime:
        """Django would date an empty feed by the wall clock, so that it seemed to change at every reading."""
        return super().latest_post_date() if self.items else datetime.fromtimestamp(0, UTC)


@require_safe
def notices(request: HttpRequest) -> HttpResponse:
    page = Paginator(Notice.objects.all(), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "reporting/notices/list.html", {"page_obj": page})


@require_safe
def notice(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "reporting/notices/notice.html", {"notice": get_object_or_404(Notice, pk=pk)})


@require_safe
def feed(request: HttpRequest) -> HttpResponse:
    operator = Operator.objects.values_list("name", flat=True).first() or _("Gas exchange")
    atom = NoticeFeed(
        title=("[Test] " if is_test() else "") + _("Market notices of %(operator)s") % {"operator": operator},
        link=site_link(reverse("public:notices")),
        description="",
        language=get_language(),
        author_name=operator,
        feed_url=site_link(reverse("public:notice_feed")),
    )
    for each in Notice.objects.order_by(Coalesce("withdrawn_at", "published_at").desc(), "-pk")[:FEED_SIZE]:
        link = site_link(each.get_absolute_url())
        atom.add_item(
            title=each.public_title,
            link=link,
            unique_id=link,
            description=linebreaks(each.public_text, autoescape=True),
            pubdate=each.published_at,
            updateddate=each.withdrawn_at or each.published_at,
        )
    return HttpResponse(atom.writeString("utf-8"), atom.content_type)
