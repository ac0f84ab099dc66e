"""How people and units are rated, and how the levels are put together."""

from ledger.testing.invent.dice import Dice
from ledger.testing.model.state import Data

UNIT_GRADES = {"一等": "1", "二等": "0.85"}
_GRADES = {"A": "1", "B": "0.9", "C": "0.6", "D": "0"}
_BY_SCORE = [{"at_least": "100", "ratio": "1"}, {"at_least": "80", "ratio": "score"}]
_BANDS = [
    {"at_least": "60", "ratio": "0.5", "rising_to": "0.7"},
    {"at_least": "75", "ratio": ["0.7", "0.89"]},
    {"above": "90", "ratio": "1"},
]
_SCALES: list[Data] = [
    {"ratings": _GRADES},
    {"ratings": _GRADES | {"B": "0.75"}},
    {"ratings": _GRADES | {"B": ["0.7", "0.89"], "C": "score"}},
    {"scores": _BY_SCORE},
    {"scores": _BANDS},
    {"ratings": _GRADES | {"B": ["0.8", "0.95"], "C": "score"}, "scores": _BANDS},
]
_FLOOR = [{"at_least": "0.7", "ratio": "measure"}]
_TWO_LEVELS = {"company": "0.6", "individual": "0.4"}
_THREE_LEVELS = {"company": "0.5", "unit": "0.2", "individual": "0.3"}


def scale(dice: Dice) -> Data:
    return dice.pick(_SCALES)


def levels(dice: Dice) -> Data:
    """Return a way to count units, or to add the levels up."""
    ways: list[Data] = [
        {"unit_ratios": True},
        {"unit_grades": UNIT_GRADES},
        {"unit_steps": _FLOOR},
        {"blend": {"weights": _TWO_LEVELS} | dice.sometimes(2, steps=[_FLOOR])},
        {"blend": {"weights": _THREE_LEVELS, "without_unit": _TWO_LEVELS}},
    ]
    return dice.pick(ways)
