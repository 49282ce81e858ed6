from django.db import connection
from django.urls import path
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from benchmarks.market import INSERT_ROW
from mibgas_site import urls


class InsertOneRow(APIView):
    permission_classes = [AllowAny]

    def post(self, request: Request) -> Response:
        with connection.cursor() as cursor:
            cursor.execute(INSERT_ROW, [request.data["ref"]])
        return Response({"status": "stored"}, status=201)


urlpatterns = [path("baseline/", InsertOneRow.as_view()), *urls.urlpatterns]
