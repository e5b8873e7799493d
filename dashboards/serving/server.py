"""The ``propest-dashboard`` command."""

import argparse
import asyncio
import errno
import gc
import importlib
import logging
import os
import socket
import subprocess
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets

from dashboards.lessons import OWN_LESSONS, load_lessons
from dashboards.serving import SHARED_COMPUTERS, memory, origins, warm_up, workers
from dashboards.serving.quota import Quota
from dashboards.serving.upload_budget import MEGABYTE, UploadBudget
from propest._core.errors import InputError
from propest._core.flags import Parser

if TYPE_CHECKING:
    from bokeh.server.server import BaseServer

DEFAULT_ADDRESS, DEFAULT_PORT = "127.0.0.1", 5006
DEFAULT_VISITORS = 200
DEFAULT_UPLOAD_MEGABYTES = 1000
_MOST_WORKERS = 64
# A class connects all at once, with several connections for each browser.
_BACKLOG = 1024
# A closed tab is noticed soon. A tab that is still loading gets three minutes: when a hall arrives at once on a busy
# machine, a websocket can wait over one minute behind the others' pages.
SESSION_TIMING = {"check_unused_sessions_milliseconds": 2000, "unused_session_lifetime_milliseconds": 180_000}


def _whole_number(typed: str, most: int, rule: str) -> int:
    if not typed.isdecimal() or not 1 <= int(typed) <= most:
        raise argparse.ArgumentTypeError(f"{rule}; got {typed!r}")
    return int(typed)


def _port(typed: str) -> int:
    return _whole_number(typed, 65535, "a port is a number from 1 to 65535")


def _count(typed: str) -> int:
    return _whole_number(typed, 10**9, "give a whole number from 1 to a billion")


def _worker_count(typed: str) -> int:
    count = _whole_number(typed, _MOST_WORKERS, f"give a whole number from 1 to {_MOST_WORKERS}")
    if count > 1 and not workers.ARE_SUPPORTED:
        raise argparse.ArgumentTypeError("this system cannot fork, so it runs one worker only. On Windows, use WSL")
    return count


def _origin(typed: str) -> origins.Name:
    try:
        return origins.parse(typed)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a name like example.org or 192.168.1.20:5006; got {typed!r}") from None


def _parser() -> argparse.ArgumentParser:
    parser = Parser(prog="propest-dashboard", description="Serve the propest dashboard.")
    parser.add_argument("--port", type=_port, default=DEFAULT_PORT, help="default: %(default)s")
    parser.add_argument("--address", default=DEFAULT_ADDRESS, help="default: %(default)s, this machine only")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--allow-origin",
        type=_origin,
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="another name under which visitors reach this server; may be repeated",
    )
    parser.add_argument("--lessons", metavar="FILE.toml", help="more lessons for the menu")
    parser.add_argument(
        "--workers", type=_worker_count, default=1, metavar="N", help="processes on the one port; default: %(default)s"
    )
    parser.add_argument(
        "--max-visitors",
        type=_count,
        default=DEFAULT_VISITORS,
        metavar="N",
        help="open tabs, over all workers; default: %(default)s",
    )
    parser.add_argument(
        "--max-uploads-mb",
        type=_count,
        default=DEFAULT_UPLOAD_MEGABYTES,
        metavar="MB",
        help="the size of all visitors' files together, over all workers; default: %(default)s",
    )
    parser.add_argument("--shared-computers", action="store_true", help="let no browser keep a visitor's data")
    parser.add_argument("--no-warm-up", action="store_true", help="prepare each page only when it is first opened")
    return parser


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """A tab that closes while an update is on its way is no fault."""
    return not (record.exc_info and type(record.exc_info[1]).__name__ == "WebSocketClosedError")


def _listen(address: str, port: int) -> list[socket.socket]:
    try:
        return bind_sockets(port, address, backlog=_BACKLOG)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            sys.exit(f"Port {port} is already in use. Stop what uses it, or try --port {port + 1}.")
        sys.exit(f"Cannot serve on {address}:{port}: {error.strerror}.")


def _import_the_dashboard() -> None:
    # What the imports make lives for good, so the collector need never walk it: not now, and not when a tab closes.
    gc.disable()
    importlib.import_module("dashboards.shell")
    gc.freeze()
    gc.enable()


def _build_server(
    options: argparse.Namespace, sockets: list[socket.socket], team: workers.Workers, seats: Quota
) -> "BaseServer":
    """Bokeh's three layers are joined here, since ``pn.serve`` takes neither an open socket nor a `Door`."""
    from bokeh.core.validation import silence
    from bokeh.core.validation.warnings import EMPTY_LAYOUT
    from bokeh.server.server import BaseServer
    from panel.io.application import build_applications
    from panel.io.resources import DIST_DIR
    from panel.io.server import get_static_routes

    from dashboards.serving.door import Door
    from dashboards.shell import create_dashboard

    silence(EMPTY_LAYOUT, True)
    logging.getLogger("asyncio").addFilter(_is_worth_logging)
    asyncio.set_event_loop(asyncio.new_event_loop())
    door = Door(
        build_applications(create_dashboard, title="propest"),
        team,
        seats,
        extra_websocket_origins=origins.allowed(options.address, options.port, options.allow_origin),
        extra_patterns=get_static_routes({}),
        ico_path=DIST_DIR / "images" / "favicon.ico",
        **SESSION_TIMING,
    )
    http_server = HTTPServer(door)
    http_server.add_sockets(sockets)
    team.take_over_for(http_server)
    return BaseServer(IOLoop.current(), door, http_server)


def _limit_uploads(quota: Quota) -> None:
    from dashboards.parts.transfer import Transfer

    Transfer.budget = UploadBudget(quota)


def _announce(options: argparse.Namespace) -> None:
    host = "localhost" if origins.is_every_interface(options.address) else origins.in_url(options.address)
    url = f"http://{host}:{options.port}/"
    print(f"propest is at {url} (Ctrl+C stops it)", flush=True)
    if not options.no_browser:
        # A process and not a thread, because the workers are yet to be forked.
        subprocess.Popen([sys.executable, "-P", "-m", "webbrowser", url], stdout=subprocess.DEVNULL)


def main(arguments: Sequence[str] | None = None) -> None:
    options = _parser().parse_args(arguments)
    memory.use_one_allocator()
    if options.lessons:
        os.environ[OWN_LESSONS] = os.path.abspath(options.lessons)
    if options.shared_computers:
        os.environ[SHARED_COMPUTERS] = "1"
    try:
        load_lessons()
    except InputError as error:
        sys.exit(str(error))
    _import_the_dashboard()
    sockets = _listen(options.address, options.port)
    _announce(options)
    compiler = None if options.no_warm_up else warm_up.start_compiling()

    team = workers.Workers(options.workers)
    seats = Quota(options.max_visitors, team.count)
    uploads = Quota(options.max_uploads_mb * MEGABYTE, team.count)
    if team.count > 1:
        team.fork()
    seats.join(team.own)
    uploads.join(team.own)
    _limit_uploads(uploads)

    server = _build_server(options, sockets, team, seats)
    if compiler is not None:
        server.io_loop.add_callback(warm_up.open_pages_after, compiler)
    if team.count == 1:
        server.run_until_shutdown()
    else:  # A worker that ended cleanly on a signal would not be replaced.
        server.start()
        server.io_loop.start()
