"""Every batch, from which to pick what was known."""

from starlette.responses import Response

from ledger.web.rendering import page
from ledger.web.request import PageRequest
from ledger.web.routing import Routes
from ledger.web.tables import paged

routes = Routes()


@routes.get("/batches", "viewer")
def batches(request: PageRequest) -> Response:
    head = request.times.head
    numbers = paged(request, range(head.batch, 0, -1))
    listed = request.site.lookups.batches(head, numbers.rows)
    return page(request, "batches", request.say("batches"), numbers=numbers, listed=listed)
