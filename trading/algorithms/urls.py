from django.urls import path

from trading.algorithms.api import AlgorithmList

api = [path("algorithms/", AlgorithmList.as_view(), name="algorithms")]
