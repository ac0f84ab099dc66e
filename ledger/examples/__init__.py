"""Five real plans, each with a simulated history of placeholder participants."""

from pathlib import Path

NAMES = ("jiufeng", "milkyway", "dajia", "zhongmi", "dongyuan")


def files_of(name: str) -> list[Path]:
    """They are recorded together, as one batch."""
    folder = Path(__file__).parent / name
    return [folder / "plan.yaml", folder / "roster.jsonl", folder / "history.yaml"]
