"""The messages in the source, and those that lack a translation.

python -m tests.catalogue [PATH ...] prints the missing ones as entries for a .po file.
"""

import ast
import json
import re
import sys
from pathlib import Path

from relay.wording import translations

ROOT = Path(__file__).parents[1]
SOURCES = [ROOT / folder for folder in ("formulas", "relay", "templates")]
# Where each call takes its message.
_PLACES = {"Text": 0, "Var": 2, "called": 1}
_IN_TEMPLATE = re.compile(r"""\bText\(\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')""")


def _in_python(source):
    for call in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
        found = [keyword.value for keyword in call.keywords if keyword.arg == "meaning" and name != "Text"]
        if name in _PLACES:
            found += call.args[_PLACES[name] :][:1]
        for node in found:
            for branch in (node.body, node.orelse) if isinstance(node, ast.IfExp) else (node,):
                if isinstance(branch, ast.Constant):
                    yield branch.value


def messages(paths=SOURCES):
    """Those that hold a word, in the order met."""
    found = []
    for path in paths:
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            if file.suffix == ".py":
                found += _in_python(file.read_text(encoding="utf-8"))
            elif file.suffix == ".j2":
                found += map(ast.literal_eval, _IN_TEMPLATE.findall(file.read_text(encoding="utf-8")))
    return [message for message in dict.fromkeys(found) if has_words(message)]


def has_words(message):
    return bool(re.search("[A-Za-z]{2}", re.sub("{.*?}", "", message)))


if __name__ == "__main__":
    for message in messages([Path(argument) for argument in sys.argv[1:]] or SOURCES):
        if message not in translations("es"):
            print(f'msgid {json.dumps(message, ensure_ascii=False)}\nmsgstr ""\n')
