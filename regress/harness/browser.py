"""Opens a page in headless Chromium, and asks a script what became of it."""

import html
import json
import re
import shutil
import tempfile
from pathlib import Path

from .benches import BENCHES
from .runs import run

# On Ubuntu, Chromium is a snap. It then has the second name, and can read no file under /tmp.
NAMES = ["chromium", "chromium-browser", "google-chrome"]
OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
DARK = "--blink-settings=preferredColorScheme=0"


def ask_browser(page, script, *flags):
    """`script` is the body of a function. It runs in a copy of the page that allows scripts."""
    browser = next(filter(shutil.which, NAMES), NAMES[0])
    copy, policies = re.subn(r'<meta http-equiv="Content-Security-Policy"[^>]*>', "", page)
    assert policies == 1
    copy += f"""<script>
        const answer = JSON.stringify((() => {{ {script} }})());
        document.body.replaceChildren(answer);
    </script>"""
    BENCHES.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=BENCHES, ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "page.html"
        path.write_text(copy)
        headless = ["--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={folder}/user"]
        dom = run(browser, *headless, *OFFLINE, *flags, "--dump-dom", path.as_uri()).check().stdout
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))
