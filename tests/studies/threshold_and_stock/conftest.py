import pytest

from turnstock.studies.threshold_and_stock import search


@pytest.fixture
def short_search(monkeypatch):
    """For tests of the report; test_search.py runs the search at full length."""
    monkeypatch.setattr(search, "_RACE_UNITS", 20)
    monkeypatch.setattr(search, "_REFINING_UNITS", 300)
