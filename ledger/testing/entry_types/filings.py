"""Published figures, and findings that are explained."""

from fractions import Fraction

from ledger.testing.declaration import EntryRule
from ledger.testing.invent.dice import decimal
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.positions import row_of
from ledger.testing.model.state import ZERO, Data, Finding, World, require

_CODE = "filed_figure_differs"
_QUANTITIES = (
    "granted",
    "adjusted",
    "unvested",
    "vested",
    "lapsed",
    "settled",
    "cancelled",
    "repurchased",
)
_CASH = ("paid_in", "paid_out", "dividends_withheld", "dividends_released", "dividends_kept")


def _figures(world: World, entry: Data) -> set[Fraction]:
    """Return the sum, or the price of each award that has anything outstanding."""
    if entry["field"] == "price":
        if not (awards := world.named(entry)):
            return {world.plan(entry["plan"]).prices[entry["part"]]}
        return {award.price for award in awards if award.lots}
    return {sum((row_of(world, award)[entry["field"]] for award in world.named(entry)), ZERO)}


def filed_figure(world: World, entry: Data) -> None:
    require(world.named(entry) or not entry.keys() & {"participant", "round"}, "no such award")
    if others := _figures(world, entry) - {Fraction(entry["value"])}:
        world.findings.append(Finding(_CODE, entry, others))


def _named(world: World, entry: Data) -> list[Finding]:
    subject = entry["code"], entry["event"]
    return [one for one in world.findings if (one.code, one.entry.get("ref")) == subject]


def as_found(world: World, entry: Data) -> Data:
    """Return the finding as it is when acknowledged. Only those that the model knows count."""
    found = _named(world, entry)
    require(found or entry["code"] != _CODE, "no such finding")
    return {"_found": [(finding.entry, finding.figures) for finding in found]}


def acknowledgement(world: World, entry: Data) -> None:
    for finding in _named(world, entry):
        finding.acknowledged |= (finding.entry, finding.figures) in entry["_found"]


def filings(scene: Scene) -> list[Data]:
    """As the model has it, or one share or one fen out."""
    dice, award = scene.dice, scene.award(lambda award: award.lots)
    field = dice.pick(["price"] * 3 + [*_QUANTITIES, *_CASH])
    entry = scene.about("filed_figure", award, scene.anyone(), field=field)
    entry |= dice.sometimes(2, round=[award.round])
    value = min(_figures(scene.world, entry), default=award.price)
    value += dice.one_in(2) * (1 if field in _QUANTITIES else Fraction(1, 100))
    return [entry | {"value": decimal(value, award.plan.decimals if field == "price" else 2)}]


def acknowledgements(scene: Scene) -> list[Data]:
    # The day's own business may yet bring one of today's figures into line.
    sure = [one for one in scene.world.findings if one.entry["date"] < str(scene.world.today)]
    if not (open_ := [one for one in sure if not one.acknowledged]):
        raise NothingFits
    ref = scene.dice.pick(open_).entry["ref"]
    return [scene.entry("acknowledgement", code=_CODE, event=ref, note="simulated")]


TYPES = [
    EntryRule("filed_figure", 410, filed_figure, {filings: 3}, commutes=True, moving_in="left_out"),
    EntryRule(
        "acknowledgement",
        420,
        acknowledgement,
        {acknowledgements: 1.5},
        fill_in=as_found,
        moving_in="left_out",
    ),
]
