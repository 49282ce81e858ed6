from django.urls import path

from clearing.position_reports import api as endpoints
from clearing.position_reports import views

portal = [
    path("position-reports/", views.reports, name="position_reports"),
    path("position-reports/<int:pk>/", views.report, name="position_report"),
    path("position-reports/state/", views.state_position, name="state_position"),
    path("position-reports/holders/", views.position_holders, name="position_holders"),
    path("position-limits/", views.position_limits, name="position_limits"),
    path("position-limits/requests/<int:pk>/", views.reduction_request, name="reduction_request"),
]
api = [
    path("position-reports/", endpoints.PositionReports.as_view(), name="position_reports"),
    path("stated-positions/", endpoints.StatedPositions.as_view(), name="stated_positions"),
    path("position-holders/", endpoints.PositionHolders.as_view(), name="position_holders"),
    path("position-limits/", endpoints.PositionLimits.as_view(), name="position_limits"),
    path("reduction-requests/", endpoints.ReductionRequests.as_view(), name="reduction_requests"),
    path("reduction-requests/<int:pk>/answers/", endpoints.ReductionAnswers.as_view(), name="reduction_answers"),
]
