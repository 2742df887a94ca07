"""How soon the belief settles on the truth."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from turnstock.common.arrays import Floats
from turnstock.common.estimates import Estimate
from turnstock.common.progress import Progress
from turnstock.studies.replacement_learning.case import Case, nearest_point
from turnstock.studies.replacement_learning.inputs import Settings
from turnstock.studies.replacement_learning.lifetimes import STRONG, WEAK
from turnstock.studies.replacement_learning.planned_age import AgeRule, PlannedAgeModel

SURE = 0.99
_PATHS_KEPT = 3
_RUNS_PER_CHUNK = 1_250


@dataclass(frozen=True)
class Learning:
    """Simulated runs in which the parts have one true quality."""

    settled_after: Floats  # per run: the periods until the truth is 99% sure; NaN for never
    paths: Floats  # of the first few runs: the belief after each period

    @classmethod
    def of(cls, beliefs: Floats, quality: int) -> Self:
        sure = beliefs >= SURE if quality == WEAK else beliefs <= 1 - SURE
        return cls(
            np.where(sure.any(axis=1), sure.argmax(axis=1), np.nan), beliefs[:_PATHS_KEPT].copy()
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(np.concatenate([part.settled_after for part in parts]), parts[0].paths)

    @property
    def share_settled(self) -> Estimate:
        return Estimate.of(np.isfinite(self.settled_after).astype(np.float64))

    @property
    def periods_to_settle(self) -> Estimate | None:
        """Of the runs that do settle, if enough do to give a margin."""
        settled = self.settled_after[np.isfinite(self.settled_after)]
        return Estimate.of(settled) if len(settled) > 1 else None


def possible_qualities(case: Case) -> dict[int, float]:
    """With their chances."""
    chances = {WEAK: case.belief, STRONG: 1 - case.belief}
    return {quality: chance for quality, chance in chances.items() if chance > 0}


def simulate_alone(
    model: PlannedAgeModel, rule: AgeRule, settings: Settings, progress: Progress
) -> dict[int, Learning]:
    """By true quality, for one system that learns whenever a part comes out."""
    learning = {}
    for quality in possible_qualities(model.case):
        random = np.random.default_rng([settings.seed, quality])
        parts = []
        for first_run in range(0, settings.runs, _RUNS_PER_CHUNK):
            runs = min(_RUNS_PER_CHUNK, settings.runs - first_run)
            beliefs = _belief_paths(model, rule, quality, runs, random, progress)
            parts.append(Learning.of(beliefs, quality))
        learning[quality] = Learning.joined(parts)
    return learning


def _belief_paths(
    model: PlannedAgeModel,
    rule: AgeRule,
    quality: int,
    runs: int,
    random: np.random.Generator,
    progress: Progress,
) -> Floats:
    """All runs advance together, one part at a time."""
    periods, points = model.case.periods, len(model.beliefs)
    survival, life_chances = model.survival, model.life_chances
    paths = np.full((runs, periods + 1), np.nan)
    paths[:, 0] = model.case.belief
    run, period, belief = np.arange(runs), np.zeros(runs, dtype=np.int64), paths[:, 0].copy()
    while run.size:
        progress.check()
        planned = rule[periods - period, nearest_point(belief, points)]
        life = np.searchsorted(-survival[quality], -random.random(run.size), side="right")
        age = np.minimum(life, planned)
        if_weak, if_strong = np.where(life <= planned, life_chances[:, age], survival[:, age])
        chance = belief * if_weak + (1 - belief) * if_strong
        belief = np.divide(belief * if_weak, chance, out=belief, where=chance > 0)
        if model.as_printed:
            belief = np.ceil(belief * (points - 1)) / (points - 1)
        period = period + age
        paths[run, period] = belief
        run, belief, period = (values[period < periods] for values in (run, belief, period))
    last_news = np.maximum.accumulate(np.where(np.isnan(paths), 0, np.arange(periods + 1)), axis=1)
    return np.take_along_axis(paths, last_news, axis=1)
