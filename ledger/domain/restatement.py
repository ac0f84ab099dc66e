"""What is stored with an entry that moved a closed period's figures from outside it."""

from ledger.domain.fields import Day, Model


class Restatement(Model):
    """The first figure that moved. It is stored, since finding it again would take replays."""

    close: int  # the id of the `period_close`
    date: Day
    subject: str
    figure: str
    before: str | None = None
    after: str | None = None
    figures: int  # how many moved
