"""The workbench without a browser: the requests that its page makes."""

import html
import re
import shutil

from relay.workbench.app import create_app
from relay.workbench.desk import Desk
from relay.workbench.folder import Folder
from relay.workbench.session import Session
from tests.support import EXAMPLES

PORT = 8395
# A hop that is quick to work.
SMALL = """\
# The survey of May.
title = "Small"

[objective]
reliability = "99.9 %"

[defaults]   # for both ends
frequency = "2 GHz"
power = "2 W"   # at the flange
gain = "30 dBi"
threshold = "-80 dBm"
terrain_factor = 1
climate_factor = 0.25

# Over the river.
[[hop]]
from = "A"
to = "B"
distance = "40 km"
"""


class Visitor:
    """Making another for the same folder is a restart."""

    def __init__(self, folder, text=None, *, file="design.toml", example=None):
        self.folder, self.file, self.path = folder, file, folder / file
        if text:
            self.path.write_text(text, encoding="utf-8")
        if example:
            shutil.copy(EXAMPLES / example, self.path)
        self.session = Session(Desk(Folder(folder)), port=PORT)
        self.client = create_app(self.session).test_client()

    def ask(self, path, sent=None, *, data=None, headers=None, **query):
        url = path if path.startswith("/") else f"/{self.session.token}/{path}"
        return self.client.open(
            url,
            base_url=f"http://127.0.0.1:{PORT}",
            method="GET" if sent is None and data is None else "POST",
            query_string={"file": self.file} | query,
            headers=headers,
            **({"data": data} if sent is None else {"json": sent}),
        )

    def page(self, **query):
        return self.ask("/", token=self.session.token, **query)

    def do(self, action, **sent):
        """Unless told otherwise, as the tab that opened the design, which has missed nothing."""
        return self.ask("change", {"action": action} | sent).json

    def type(self, key, value, **sent):
        return self.do("field", key=key, value=value, **sent)

    def begin(self, start):
        self.file = self.ask("begin", {"start": start}).json["open"]
        self.path = self.folder / self.file
        return self.do("look")


def words(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())
