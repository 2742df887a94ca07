"""Simulate a scenario under policies given by name."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from turnstock.common.errors import InputError
from turnstock.common.fields import declare, fields_of
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.model.settings import POLICIES, Settings
from turnstock.model.state import Case
from turnstock.policies.limit.bids import priced_policy
from turnstock.policies.look_ahead.constants import Tuning, default_tuning, tuning_key
from turnstock.scenarios.scenario import Scenario
from turnstock.scenarios.simulator.outcomes import Outcome, run_policies
from turnstock.scenarios.simulator.patterns import (
    MOST_PATTERNS,
    Patterns,
    days_of,
    draw_patterns,
    with_the_roster,
)
from turnstock.scenarios.simulator.weeks import Stint, prices_alone, usual_price
from turnstock.scenarios.tuning.search import tune

CONFIRMING, _CONFIRMING_FACTOR = 7, 4
SEARCH_PATTERNS = 200
CONFIRMING_PATTERNS = _CONFIRMING_FACTOR * SEARCH_PATTERNS

_tuned: dict[str, Tuning] = {}


@dataclass(frozen=True)
class Sample:
    """How many demand patterns to play, and which."""

    patterns: int = declare(
        "Demand patterns", default=1000, minimum=1, maximum=MOST_PATTERNS,
        help="More patterns take longer and give narrower margins.",
    )  # fmt: skip
    seed: int = declare(
        "Random seed", default=0, minimum=0, help="The same seed gives the same patterns."
    )


@dataclass(frozen=True)
class Run:
    """A sample to play. `given` replaces the drawn demand: its blocks, for a number of days."""

    sample: Sample = field(default_factory=Sample)
    given: Callable[[int], Iterable[Patterns]] | None = None
    purpose: int = 0
    cores: int | None = None
    tunes: bool = True  # otherwise the look-ahead takes its defaults, unless it needs tuning
    traced: int = 0
    yields_to_plan: bool = False  # where jobs are planned, `given` then brings only the defects

    def blocks(self, scenario: Scenario, days: int) -> Iterator[Patterns]:
        case, sample, roughness = scenario.played, self.sample, scenario.roughness
        if self.given is None:
            return draw_patterns(case, sample.patterns, sample.seed, roughness, self.purpose, days)
        if self.yields_to_plan:
            return with_the_roster(case, self.given(days), sample.seed, roughness)
        return iter(self.given(days))


def confirming(run: Run) -> Run:
    """More and fresh patterns, so that a pick is not judged on the luck that picked it.

    Every question confirms on the same ones, so they agree on how things stand now.
    """
    sample = replace(
        run.sample, patterns=min(MOST_PATTERNS, _CONFIRMING_FACTOR * run.sample.patterns)
    )
    return replace(run, sample=sample, purpose=CONFIRMING, tunes=True)


def policy_names(names: Sequence[str] | None) -> list[str]:
    """Checked and without repeats; none means all."""
    policy = fields_of(Settings)["policy"]
    if not all(name.strip() for name in names or ()):
        raise InputError(tr("The policy's name is empty."), "policy")
    return list(dict.fromkeys(policy.parse(name) for name in names or POLICIES))


def remember_tuning(case: Case, tuning: Tuning) -> None:
    if tuning.tuned:
        _tuned[tuning_key(case)] = tuning


def tuned(case: Case, progress: Progress | None = None, cores: int | None = None) -> Tuning:
    """Tuning depends on the settings and the planned days alone, so it is done once for them."""
    key = tuning_key(case)
    if key not in _tuned:
        _tuned[key] = tune(case, progress, cores)
    return _tuned[key]


def known_tuning(case: Case) -> Tuning:
    """Or else the defaults."""
    return _tuned.get(tuning_key(case)) or default_tuning(case)


def simulating_note(settings: Settings) -> str:
    if settings.expedite_limit is None:
        return tr("Simulating…")
    return tr("Simulating the shop's limit, which takes a minute longer the first time…")


def simulate(
    scenario: Scenario, policies: Sequence[str], run: Run, progress: Progress | None = None
) -> dict[str, Outcome]:
    """Each policy on the same patterns."""
    case, sample, progress = scenario.played, run.sample, progress or Progress()
    settings, days = case.settings, days_of(case)
    tuning = default_tuning(case)
    if "look-ahead" in policies and (run.tunes or any(settings.minimums)):
        progress.report(0, tr("Tuning the look-ahead…"))
        tuning = tuned(case, progress.within(0, 0.2), run.cores)
        progress = progress.within(0.2, 1)
    progress.report(0, simulating_note(settings))
    stint = Stint(case, days)
    prices = prices_alone(stint, scenario.shop_appetite)
    makers = {
        name: partial(priced_policy, name, case, tuning, usual_price(prices, stint))
        for name in policies
    }
    return run_policies(
        case, makers, run.blocks(scenario, days), sample.patterns, progress,
        traced=run.traced, cores=run.cores, prices=prices,
    )  # fmt: skip


def simulate_own_policy(scenario: Scenario, run: Run, progress: Progress | None = None) -> Outcome:
    policy = scenario.settings.policy
    return simulate(scenario, [policy], run, progress)[policy]
