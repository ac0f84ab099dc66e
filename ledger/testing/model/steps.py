"""Tables of steps, which conditions, scores, units and blends share."""

from fractions import Fraction

from .state import ZERO, Data


def threshold_of(step: Data) -> Fraction:
    return Fraction(step["above" if "above" in step else "at_least"])


def highest_reached(steps: list[Data], value: Fraction) -> Data | None:
    reached = [
        step
        for step in steps
        if value > threshold_of(step) or (value == threshold_of(step) and "above" not in step)
    ]
    return max(reached, key=lambda step: (threshold_of(step), "above" in step), default=None)


def held(value: Fraction) -> Fraction:
    """Hold a ratio between 0 and 100%."""
    return min(max(value, ZERO), Fraction(1))


def stepped(steps: list[Data], value: Fraction) -> Fraction:
    """Return what the highest step that is reached earns."""
    step = highest_reached(steps, value)
    if step is None:
        return ZERO
    if step["ratio"] in ("measure", "score"):
        return held(value / 100 if step["ratio"] == "score" else value)
    ratio, start = Fraction(step["ratio"]), threshold_of(step)
    if "rising_to" in step:
        end = min(threshold_of(other) for other in steps if threshold_of(other) > start)
        ratio += (Fraction(step["rising_to"]) - ratio) * (value - start) / (end - start)
    return ratio
