"""How something stands. The window gives each state one icon and one colour, on every page."""

from enum import StrEnum, auto
from typing import NamedTuple


class State(StrEnum):
    """The gravest first."""

    URGENT = auto()  # harm is being done now
    RISK = auto()  # harm may come
    ACTION = auto()  # there is something to do
    ASSUMED = auto()  # it rests on a default, or is out of date
    GOOD = auto()
    QUIET = auto()


class Status(NamedTuple):
    """A state with the word or two that say what it means here."""

    state: State
    word: str


class Figure(NamedTuple):
    """A number to take in at a glance, ready to show. The icon is a Material Design name."""

    label: str
    icon: str
    value: str
    note: str = ""
    state: State = State.QUIET


class Action(NamedTuple):
    """One thing to do, ready to show: what, why, its price and what it gains."""

    title: str
    detail: str = ""
    figure: str = ""
    gain: str = ""
    state: State = State.ACTION
    icon: str = ""  # or else the state's own
