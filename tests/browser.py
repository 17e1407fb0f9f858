"""Headless Chromium, driven through ChromeDriver's WebDriver protocol."""

import json
import os
import re
import shutil
import subprocess
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
DRIVER = shutil.which("chromedriver")
_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --window-size=1280,900"
)


def eventually(look):
    """What `look` gives as soon as that is anything."""
    for _ in range(500):
        if found := look():
            return found
        time.sleep(0.02)
    raise AssertionError("it never happened")


class Browser:
    def __init__(self, port, folder):
        self.port, self.downloads, self.session = port, folder / "downloads", "/session"
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        options = {
            "binary": CHROMIUM,
            "args": [*_FLAGS.split(), f"--user-data-dir={folder / 'profile'}"]
            + ["--no-sandbox"] * is_root,
            "prefs": {"download.default_directory": str(self.downloads)},
        }
        wanted = {"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "SEVERE"}}
        self.session += "/" + self.send("", capabilities={"alwaysMatch": wanted})["sessionId"]

    def send(self, path, method="POST", **body):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request(
                method, self.session + path, json.dumps(body) if method == "POST" else None
            )
            reply = connection.getresponse()
            value = json.load(reply)["value"]
        assert reply.status == 200, value
        return value

    def open(self, path):
        self.send("/url", url=path.as_uri())

    def reload_with(self, selector):
        """Chromium stores in another process, so a page that loads at once may find nothing yet."""
        eventually(lambda: self.send("/refresh") or any(self.each(selector)))

    def value(self, expression):
        return self.send("/execute/sync", script=f"return {expression}", args=[])

    def each(self, selector, attribute="textContent"):
        return self.value(
            f"[...document.querySelectorAll({json.dumps(selector)})].map(e => e.{attribute})"
        )

    def press(self, keys):
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.send("/actions", actions=[{"type": "key", "id": "keyboard", "actions": strokes}])

    def _element(self, selector):
        (name,) = self.send("/element", using="css selector", value=selector).values()
        return f"/element/{name}"

    def click(self, selector):
        self.send(self._element(selector) + "/click")

    def choose_file(self, path):
        self.send(self._element("input[type=file]") + "/value", text=str(path))

    def download(self, name):
        path = self.downloads / name
        content = eventually(lambda: path.exists() and path.read_text("utf-8"))
        path.unlink()
        return content

    def errors(self):
        """Of scripts, and all that the page's policy blocked."""
        return [entry["message"] for entry in self.send("/se/log", type="browser")]

    def close(self):
        self.send("", "DELETE")


@contextmanager
def chromium(folder):
    with subprocess.Popen([DRIVER, "--port=0"], stdout=subprocess.PIPE, text=True) as driver:
        try:
            started = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
            with closing(Browser(int(next(filter(None, started))[1]), folder)) as browser:
                yield browser
        finally:
            driver.terminate()
