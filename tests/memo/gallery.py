"""Every example, the audit and the handout, in every format and both languages, with PDFs to look at.

python -m tests.memo.gallery FOLDER [NAME ...] needs pdflatex, LibreOffice and pdftotext.
It lists what runs off a page or cannot be typeset, and exits 1 if anything does.
"""

import sys
from functools import partial
from itertools import product
from pathlib import Path

import relay
from tests.memo.samples import awkward, beyond_margin, compiled, converted, long_route, overfull, unreadable
from tests.support import DESIGNS, EXAMPLES

KINDS = ("html", "md", "pdf", "tex", "docx")


def writers():
    designs = {"-".join(path.relative_to(EXAMPLES).with_suffix("").parts): path for path in DESIGNS}
    designs |= {"fifty-hops": long_route(), "awkward": awkward()}
    return {name: partial(relay.write_memo, design) for name, design in designs.items()} | {
        "audit": relay.check(EXAMPLES / "colta-check.toml").write_memo,
        "handout": relay.derive(design=EXAMPLES / "trunk.toml").write,
    }


def faults(path):
    if path.suffix == ".tex":
        pdf, log = compiled(path, passes=2)
        yield from overfull(log)
    elif path.suffix == ".docx":
        pdf = converted(path)
        yield from unreadable(pdf)
    elif path.suffix == ".pdf":
        pdf = path.read_bytes()
    else:
        return
    yield from (f"past the margin: {word}" for word in beyond_margin(pdf))


def main(folder, *names):
    Path(folder).mkdir(exist_ok=True)
    found = 0
    for (name, write), language, kind in product(writers().items(), ("en", "es"), KINDS):
        path = Path(folder).resolve() / f"{name}-{language}-{kind}.{kind}"
        if names and not any(wanted in path.name for wanted in names):
            continue
        write(path, language=language)
        for fault in faults(path):
            print(f"{path.name}: {fault}", flush=True)
            found = 1
    return found


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
