import os
import shutil
import subprocess
import sys

import pytest

from tests.browser.serving import ROOT, command_with, dashboard
from tests.browser.visitor import Visitor


def test_panel_serve_and_the_notice_when_it_stops(browser, tmp_path):
    command = [sys.executable, "-m", "panel", "serve", ROOT / "app.py", "--address", "127.0.0.1"]
    with dashboard(tmp_path, command, "app", os.environ | {"BOKEH_ALLOW_WS_ORIGIN": "*"}) as server:
        visitor = Visitor(browser, server.url).open()
        assert visitor.drawn("curve", "estimate").sum() == pytest.approx(1)
        assert visitor.faults == []
        server.process.kill()
        visitor.page.get_by_role("alert").get_by_text("connection to the server is lost").wait_for()
        visitor.page.context.close()


def test_two_workers_draw_for_two_visitors_and_tell_a_third_to_wait(browser, tmp_path):
    with dashboard(tmp_path, command_with("--workers", "2", "--max-visitors", "2")) as server:
        inside = [Visitor(browser, server.url).open() for _ in range(2)]
        third = Visitor(browser, server.url)
        third.page.goto(server.url)
        assert "This dashboard is full" in third.page.inner_text("body")
        for visitor in inside:
            visitor.wait_for_a_plot()
            assert visitor.drawn("curve", "estimate").sum() == pytest.approx(1)
            assert visitor.faults == []
        for visitor in (*inside, third):
            visitor.page.context.close()


def test_uploads_share_one_limit_over_the_workers_until_a_tab_closes(browser, tmp_path):
    table = "x\n" + "".join(f"{row % 97 / 97:.3f}\n" for row in range(100_000))
    with dashboard(tmp_path, command_with("--workers", "2", "--max-uploads-mb", "1")) as server:
        first, second = [Visitor(browser, server.url).open() for _ in range(2)]
        first.upload("first.csv", table)
        first.sees("100,000")
        second.upload("second.csv", table)
        second.sees("no room for this file", "error")
        assert first.texts("error") == ""
        first.page.context.close()

        def is_taken():
            second.upload("second.csv", table)
            return "100,000" in second.settled(lambda: second.texts("caption"))

        second.eventually(is_taken)
        assert second.faults == []
        second.page.context.close()
        assert "Traceback" not in server.log()


def test_a_refused_name_is_explained_in_the_browser_and_the_log(browser, tmp_path):
    # Chromium itself resolves every name under localhost to the loopback address.
    with dashboard(tmp_path, command_with("--allow-origin", "HTTP://Known.Localhost/")) as server:
        known = Visitor(browser, server.url.replace("127.0.0.1", "known.localhost")).open()
        assert known.faults == []
        stranger = Visitor(browser, server.url.replace("127.0.0.1", "other.localhost"))
        stranger.page.goto(stranger.url)
        advice = f"--allow-origin {stranger.url.split('/')[2]}"
        stranger.page.get_by_role("alert").get_by_text(advice).wait_for()
        stranger.eventually(lambda: advice in server.log())
        for visitor in (known, stranger):
            visitor.page.context.close()


def test_a_busy_port_gets_a_sentence(server):
    port = server.url.rstrip("/").rpartition(":")[2]
    command = [sys.executable, ROOT / "app.py", "--no-browser", "--port", port]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 1
    assert f"Port {port} is already in use" in done.stderr
    assert "Traceback" not in done.stderr


def test_the_wheel_works_outside_the_checkout_and_shows_its_first_compile(browser, tmp_path):
    python, site = [sys.executable, "-m"], tmp_path / "site"
    subprocess.run([*python, "build", "--no-isolation", "--outdir", tmp_path, ROOT], check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    subprocess.run([*python, "pip", "install", "-q", "--no-deps", "--no-index", "--target", site, wheel], check=True)
    env = os.environ | {"PYTHONPATH": str(site), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    where = [sys.executable, "-c", "import propest._core.resources as r; print(r.ASSETS)"]
    assert str(site) in subprocess.run(where, env=env, cwd=tmp_path, capture_output=True, text=True).stdout
    command = [shutil.which("propest-dashboard", path=site / "bin"), "--no-browser", "--no-warm-up"]
    with dashboard(tmp_path, command, env=env) as server:
        visitor = Visitor(browser, server.url)
        visitor.page.goto(f"{server.url}?source=sunspots")
        visitor.sees("Compiling", "status")
        visitor.sees("309 observations")
        assert visitor.faults == []
        visitor.page.context.close()
    assert list((tmp_path / "cache").rglob("*.nbi"))
