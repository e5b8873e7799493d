"""Finds a Chromium for the browser tests. Run as a script, it installs one if there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def on_path():
    names = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=on_path(), args=QUIET)


def is_installed():
    with sync_playwright() as playwright:
        return bool(on_path()) or Path(playwright.chromium.executable_path).exists()


def succeeds(*command):
    try:
        return subprocess.run(command, timeout=900).returncode == 0
    except (OSError, subprocess.TimeoutExpired):
        return False


def install():
    if succeeds(sys.executable, "-m", "playwright", "install", "chromium"):
        return True
    apt = ["apt-get"] if hasattr(os, "geteuid") and os.geteuid() == 0 else ["sudo", "apt-get"]
    succeeds(*apt, "update")
    return succeeds(*apt, "install", "--yes", "chromium")


if __name__ == "__main__" and not (is_installed() or install()):
    sys.exit("The browser tests need Chromium. Install it so that `chromium` is on PATH.")
