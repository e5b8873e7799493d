"""Decides, before a session is built, which worker serves a request and whether it is let in."""

import logging
import weakref
from typing import Any

from bokeh.server.tornado import BokehTornado
from bokeh.server.util import check_allowlist
from bokeh.settings import settings
from bokeh.util.token import get_session_id, get_token_payload
from tornado.httputil import HTTPServerRequest
from tornado.ioloop import PeriodicCallback
from tornado.web import RequestHandler

from dashboards.serving.page_handler import PageHandler
from dashboards.serving.quota import Quota
from dashboards.serving.workers import Workers

log = logging.getLogger(__name__)

# Bokeh copies a page request's headers into the token that the page's websocket presents.
_WORKER_HEADER = "Propest-Worker"
_PAGE, _WEBSOCKET, _ORIGIN_CHECK = "/", "/ws", "/origin-check"
_PATHS_WITH_A_SESSION = (_PAGE, _WEBSOCKET, "/autoload.js", "/metadata")
_RECOUNT_MS = 500
_FULL = "This dashboard is full: it takes {most:,} visitor(s) at a time. Load the page again when someone has left."
_UNKNOWN_NAME = "This dashboard does not answer under the name {name}. Start it with --allow-origin {name} to allow it."


class _Sentence(RequestHandler):
    def initialize(self, status: int, sentence: str) -> None:
        self._status, self._sentence = status, sentence

    def prepare(self) -> None:
        self.set_status(self._status)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.set_header("X-Content-Type-Options", "nosniff")
        self.finish(self._sentence)


class _HandOver(RequestHandler):
    def initialize(self, workers: Workers, worker: int) -> None:
        self._workers, self._worker = workers, worker

    async def get(self) -> None:
        self.request.headers[_WORKER_HEADER] = str(self._worker)
        await self._workers.hand_over(self._worker, self.request, self.detach())


def _ticket(request: HTTPServerRequest) -> tuple[str | None, int | None]:
    """The session and the worker that a websocket's token names."""
    token = request.headers.get("Sec-WebSocket-Protocol", "").rpartition(",")[2].strip()
    try:
        return get_session_id(token), int(get_token_payload(token)["headers"][_WORKER_HEADER])
    except Exception:  # Whatever is wrong with the token, Bokeh answers it.
        return None, None


class Door(BokehTornado):
    def __init__(self, applications: object, workers: Workers, seats: Quota, **options: Any) -> None:
        super().__init__(applications, **options)
        self._workers = workers
        self._seats = seats
        # Requests that were let in, and whose sessions are not built yet.
        self._arriving: weakref.WeakSet[HTTPServerRequest] = weakref.WeakSet()

    def start(self) -> None:
        super().start()
        PeriodicCallback(lambda: self._seats.record(self._visitors()), _RECOUNT_MS).start()

    def find_handler(self, request: HTTPServerRequest, **options: Any) -> Any:
        if request.path == _ORIGIN_CHECK:
            return self._say(request, 200, self._objection_to_origin(request))
        if request.method != "GET" or request.path not in _PATHS_WITH_A_SESSION:
            return super().find_handler(request, **options)
        if request.path == _WEBSOCKET and (objection := self._objection_to_origin(request)):
            log.warning("Refused a visitor. %s", objection)
            return self._say(request, 403, objection)

        session_id, worker = _ticket(request) if request.path == _WEBSOCKET else (None, None)
        if worker is None or worker not in range(self._workers.count):
            worker = self._workers.next_in_turn()
        was_handed_over = _WORKER_HEADER in request.headers
        if worker != self._workers.own and not was_handed_over:
            return self.get_handler_delegate(request, _HandOver, {"workers": self._workers, "worker": worker})
        request.headers[_WORKER_HEADER] = str(self._workers.own)

        is_inside = any(session.id == session_id for session in self.get_sessions(_PAGE))
        if not is_inside and not self._admit(request):
            log.warning("Refused a visitor, because --max-visitors is %d.", self._seats.most)
            return self._say(request, 503, _FULL.format(most=self._seats.most))
        if request.path == _PAGE:
            context = {"application_context": self.applications[_PAGE], "bokeh_websocket_path": _WEBSOCKET}
            return self.get_handler_delegate(request, PageHandler, context)
        return super().find_handler(request, **options)

    def log_request(self, handler: RequestHandler) -> None:
        """Tornado calls this at the end of every request."""
        self._arriving.discard(handler.request)
        if not isinstance(handler, _Sentence):
            super().log_request(handler)

    def _visitors(self) -> int:
        return len(self.get_sessions(_PAGE)) + len(self._arriving)

    def _admit(self, request: HTTPServerRequest) -> bool:
        has_room = self._seats.claim(self._visitors() + 1)
        if has_room:
            self._arriving.add(request)
        return has_room

    def _objection_to_origin(self, request: HTTPServerRequest) -> str:
        name = request.headers.get("Origin", "").lower().rpartition("://")[2]
        if not name or check_allowlist(name, settings.allowed_ws_origin() or self.websocket_origins):
            return ""
        return _UNKNOWN_NAME.format(name=name[:260])

    def _say(self, request: HTTPServerRequest, status: int, sentence: str) -> Any:
        return self.get_handler_delegate(request, _Sentence, {"status": status, "sentence": sentence})
