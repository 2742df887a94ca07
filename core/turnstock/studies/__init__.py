"""Longer-term questions on stock and maintenance, one package each."""

from importlib import import_module

from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.studies.frame import Study

KINDS = (
    "interval-and-stock",
    "threshold-and-stock",
    "alert-stock",
    "long-term-plan",
    "replacement-learning",
    "first-visit-kit",
)


def load_study(kind: str) -> Study:
    if kind not in KINDS:
        message = tr("There is no study “{kind}”. Choose from: {kinds}.")
        raise InputError(message.format(kind=kind, kinds=", ".join(KINDS)))
    study: Study = import_module(f"{__name__}.{kind.replace('-', '_')}").STUDY
    return study
