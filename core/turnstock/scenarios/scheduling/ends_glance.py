"""The end dates as choices, each beside the plan as it stands."""

from dataclasses import replace
from datetime import date

from turnstock.common import formats
from turnstock.common.formats import day_and_date
from turnstock.common.language import tr
from turnstock.common.report import Glance, Series, XYChart
from turnstock.common.states import Action, State
from turnstock.scenarios.comparison import less_sure, more_or_less
from turnstock.scenarios.scheduling.ends import End, Ends, cost_chart, sooner_text
from turnstock.scenarios.scheduling.judging import HOLDS

_UNSURE = HOLDS - 0.025  # what no longer rounds to it


def ends_glance(ends: Ends) -> Glance:
    today, earliest, planned = ends.today, ends.earliest, ends.as_planned
    now, on_time = (planned or today).cost.mean, (planned or today.prospect).on_time
    holds, end = on_time.mean >= HOLDS, day_and_date(today.day)

    def rounded(cost: float) -> float:
        return formats.roughly(cost, now)

    def choice(title: str, about: str, cost: float, state: State, icon: str) -> Action:
        price, extra = formats.money(rounded(cost), 0), rounded(cost) - rounded(now)
        return Action(title, about, price, more_or_less(extra), state, icon)

    title = tr("Your present plan: done by {day}", day=end)
    actions = [choice(title, _chance(on_time.mean), now, State.QUIET, "calendar-check")]
    headline = tr("Keep the end on {day}: you can promise it.", day=end)
    if ends.pays_to_plan_again:
        title, about = tr("Keep that end, and plan the jobs again"), _terms(today, today.day)
        actions.append(choice(title, about, today.cost.mean, State.ACTION, "calendar-refresh"))
        saving = formats.money(rounded(now) - rounded(today.cost.mean), 0)
        headline += " " + tr("Planning the jobs again may save up to {amount}.", amount=saving)
        headline = " ".join([headline, *less_sure(on_time.mean, today.prospect.on_time.mean)])
    if sooner := ends.sooner:
        title = tr("Plan for {day}, a month sooner", day=day_and_date(sooner.day))
        state = State.RISK if sooner.prospect.on_time.mean < _UNSURE else State.QUIET
        about = _terms(sooner, sooner.day)
        actions.append(choice(title, about, sooner.cost.mean, state, "calendar-arrow-left"))
    safe, aim = map(day_and_date, (earliest.holds_by, min(earliest.day, earliest.holds_by)))
    title = tr("Plan for {day}, the earliest safe end", day=safe)
    about = _terms(earliest, earliest.holds_by)
    if earliest.day < earliest.holds_by:
        title = tr("Plan the last job by {aim}, and promise {day}", aim=aim, day=safe)
        about += " " + tr("That is the earliest end that you can promise.")
    state = State.QUIET if holds else State.ACTION
    actions.append(choice(title, about, earliest.cost.mean, state, "shield-check-outline"))
    if not holds and earliest.holds_by > today.day:
        headline = tr("Do not promise {end}. The earliest safe end is {day}.", end=end, day=safe)
    elif not holds:
        headline = tr("To be sure of {end}, plan the last job by {day}.", end=end, day=aim)
    notes = [tr("The amounts are the fees and shortages still to come.")]
    return Glance(headline, actions, None, _chart(ends), notes + [sooner_text(ends)] * (not sooner))


def _chance(on_time: float) -> str:
    return tr("Chance on time: {chance}.", chance=formats.rough_chance(on_time))


def _terms(end: End, promised: date) -> str:
    pace = tr("{pace} jobs a week.", pace=formats.number(end.jobs_a_week, 1))
    return f"{_chance(replace(end.prospect, end=promised).on_time.mean)} {pace}"


def _chart(ends: Ends) -> XYChart:
    chart = cost_chart(ends)
    if (planned := ends.as_planned) is None:
        return chart
    point = Series(tr("Your plan now"), [planned.end.toordinal()], [planned.cost.mean], "points")
    return replace(chart, series=[*chart.series, point])
