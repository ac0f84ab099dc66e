"""An entry read field by field is the one that pydantic makes, and none that it refuses."""

from random import Random

import pytest
from pydantic import ValidationError

from ledger.domain.entry_types import ENTRY_TYPES
from ledger.intake.flat import flat_fields
from ledger.intake.plain_entries import plain_entry

OF_A_PERSON = [name for name in ENTRY_TYPES if "participant" in flat_fields(name)]
SOUND = {
    "date": ["2024-06-21", "2024年6月21日"],
    "flag": ["是", "no"],
    "text": ["Ｅ１", "a b", "E1"],
}
ODD = ["", "-1", "0", "1.50", "2万", "50%", "2024-02-30", "a\x00", "director", "2024"]


def written(chance, name, field):
    if chance.random() < 0.1:
        return chance.choice(ODD)
    return chance.choice(
        SOUND.get(field.shape) or field.choices or ["2024" if name == "year" else "1"]
    )


@pytest.mark.parametrize("kind", OF_A_PERSON)
def test_it_agrees_with_pydantic(kind):
    chance, model, accepted = Random(kind), ENTRY_TYPES[kind].model, 0
    for _ in range(300):
        content = {"type": kind} | {
            name: written(chance, name, field)
            for name, field in flat_fields(kind).items()
            if chance.random() < (0.97 if field.required else 0.2)
        }
        content |= {"stray": "1"} if chance.random() < 0.05 else {}
        entry = plain_entry(kind, content)
        try:
            expected = model.model_validate(content)
        except ValidationError:
            assert entry is None, content
            continue
        if entry is not None:
            accepted += 1
            assert repr(vars(entry)) == repr(vars(expected))
    needed = [field for field in flat_fields(kind).values() if field.required]
    assert accepted or any(field.choices or field.shape == "list" for field in needed)
