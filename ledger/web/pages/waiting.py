"""What `static/progress.js` asks while the next page is slow to come."""

from starlette.responses import JSONResponse, Response

from ledger.web.request import PageRequest
from ledger.web.routing import Routes

routes = Routes()
PATH = "/progress"


@routes.get(PATH, "viewer")
def progress(request: PageRequest) -> Response:
    work = request.site.under_way.of(request.csrf)
    stage = work.stage if work else None
    name = stage and request.say(f"output.progress_{stage.name}")
    return JSONResponse(
        {
            "working": work is not None,
            "stage": stage and request.say("stage", number=stage.number, name=name),
            "percent": stage.percent if stage else None,
        }
    )
