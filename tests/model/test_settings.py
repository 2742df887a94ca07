import pytest

from tests.support.cases import day, settings_with
from turnstock.common.errors import InputError
from turnstock.common.fields import values_of
from turnstock.common.language import use_language


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"pool_size": -1}, "pool_size", "Pool size must be a whole number from 0"),
        ({"pool_size": "2,5"}, "pool_size", "whole number"),
        ({"expedited_days": 25}, "expedited_days", "shorter than the normal lead time"),
        ({"window_days": 20}, "window_days", "from 7 to 19"),
        ({"project_end": day(0)}, "project_end", "before the project start"),
        ({"project_end": None}, "project_end", "both a start and an end"),
        ({"overdue_cost": "nan"}, "overdue_cost", "must be a number"),
        ({"unplanned_sd": 9}, "unplanned_sd", "too large"),
        ({"expedite_fees": "30 -5"}, "expedite_fees", "Expedite fees"),
        ({"pool": 3}, "pool", "no setting"),
    ],
)
def test_a_bad_setting_names_its_field_and_cause(changes, field, words):
    with pytest.raises(InputError, match=words) as raised:
        settings_with(**changes)
    assert raised.value.problems[0].field == field


def test_a_new_lead_time_resets_the_window_unless_that_is_given():
    settings = settings_with(window_days=12)
    assert settings.changed({"pool_size": 5}).window == 12
    assert settings.changed({"expedited_days": 3}).window == 5
    assert settings.changed({"repair_days": 8}).window == 7
    assert settings.changed({"expedited_days": 3, "window_days": 10}).window == 10


@pytest.mark.parametrize("language", ["en", "nl"])
def test_what_a_form_shows_reads_back(language):
    from turnstock.common.fields import fields_of

    use_language(language)
    settings = settings_with(unplanned_mean=1.125, project_mean=0.5, overdue_cost=1250)
    for name, field in fields_of(type(settings)).items():
        assert field.parse(field.text(values_of(settings)[name])) == getattr(settings, name)
