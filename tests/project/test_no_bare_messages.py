"""Whatever is said of bad input is a Text, or it could not be translated."""

import ast
import re

import pytest

from tests.catalogue import ROOT

# Where each call takes its wording. `kind` is a class of error that was chosen earlier.
_WORDING = {"Problem": (0, -1), "BadParameter": (0,), "UsageError": (0,), "kind": (0,), "refuse_arrays": (0,)}
_BUILDERS = ("Text", "Plural", "at", "joined", "either", "all_of", "within")
_PROSE = re.compile(r"(?<![\w\[.-])[a-z]{2,}[,:]? [a-z{]|[}:,] [a-z]{2,}\b|^ (or|and) $")


def _name(node):
    return getattr(node, "id", None) or getattr(node, "attr", None)


def _refusals(trees):
    """InputError and the classes that descend from it, except those that take Problems."""
    classes = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef)]
    found = {"InputError"}
    while more := {c.name for c in classes if found & set(map(_name, c.bases))} - found - {"DesignError"}:
        found |= more
    return found


class Source:
    def __init__(self, tree, refusals):
        self.tree, self.refusals = tree, refusals
        self.around = {child: node for node in ast.walk(tree) for child in ast.iter_child_nodes(node)}

    def bare_lines(self):
        for call in (node for node in ast.walk(self.tree) if isinstance(node, ast.Call)):
            name = _name(call.func)
            for place in (0,) if name in self.refusals else _WORDING.get(name, ()):
                is_message = (name, place) != ("Problem", 0)
                if any(self.is_bare(node, is_message) for node in call.args[place:][:1]):
                    yield call.lineno

    def enclosing(self, node):
        while node := self.around.get(node):
            yield node

    def values(self, name):
        """What is assigned to a name in its function, or else at the top of its module."""
        scope = next((node for node in self.enclosing(name) if isinstance(node, ast.FunctionDef)), self.tree)
        for nodes in (ast.walk(scope), self.tree.body):
            assignments = [node for node in nodes if isinstance(node, ast.Assign)]
            if found := [node.value for node in assignments if name.id in map(_name, node.targets)]:
                return found
        return []

    def is_caught_refusal(self, node):
        handlers = (each for each in self.enclosing(node) if isinstance(each, ast.ExceptHandler))
        return any(each.name == _name(node) and _name(each.type) in self.refusals for each in handlers)

    def is_bare(self, node, is_message, seen=()):
        """A whole message may not be a string at all. A field may, unless it holds our words."""

        def any_bare(nodes, is_message=is_message):
            return any(self.is_bare(each, is_message, (*seen, node)) for each in nodes if each not in seen)

        match node:
            case ast.Constant(value=str(words)):
                return is_message or bool(_PROSE.search(words))
            case ast.JoinedStr(values=parts):
                words = "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in parts)
                fields = [part.value for part in parts if isinstance(part, ast.FormattedValue)]
                return is_message or bool(_PROSE.search(words)) or any_bare(fields)
            case ast.IfExp():
                return any_bare([node.body, node.orelse])
            case ast.BinOp():
                return is_message or any_bare([node.left, node.right])
            case ast.Name():
                return self.is_caught_refusal(node) or any_bare(self.values(node))
            case ast.Call() if _name(node.func) in _BUILDERS:
                fields = node.args if _name(node.func) not in ("Text", "Plural") else []
                return any_bare([*fields, *(keyword.value for keyword in node.keywords)], is_message=False)
            case ast.Call() if _name(node.func) == "str":
                return any(map(self.is_caught_refusal, node.args)) or (is_message and self.is_whole(node))
            case ast.Call(func=ast.Attribute(attr="join" | "format", value=words)):
                return is_message or any_bare([words])
        return False

    def is_whole(self, node):
        """Not merely the fallback for another library's error."""
        return not isinstance(self.around[node], ast.IfExp)


def test_no_refusal_is_a_bare_string():
    files = [file for folder in ("formulas", "relay") for file in sorted((ROOT / folder).rglob("*.py"))]
    trees = {file.relative_to(ROOT): ast.parse(file.read_text(encoding="utf-8")) for file in files}
    refusals = _refusals(trees.values())
    bare = [f"{file}:{line}" for file, tree in trees.items() for line in Source(tree, refusals).bare_lines()]
    assert bare == [], 'write each as Text("a literal with {fields}", ...), and pass on error.text'


@pytest.mark.parametrize(
    ("code", "is_bare"),
    [
        ('raise InputError("is empty")', True),
        ('raise InputError(f"{key}: {cure}")', True),
        ('cure = "state it"\nProblem(place, key, cure)', True),
        ('Problem(*setting.written, "is empty")', True),
        ('Problem(f"row {number}", key, Text("is empty"))', True),
        ('raise InputError(Text("is empty: {cure}", cure="fill it in" if one else other))', True),
        ('raise InputError(Text("write {units}", units=" or ".join(units)))', True),
        ("try: pass\nexcept InputError as error: raise InputError(at(name, str(error)))", True),
        ("try: pass\nexcept InputError as error: raise InputError(at(name, error.text))", False),
        ('Problem("[search]", "cost", Text("needs {keys}", keys=", ".join(keys)))', False),
    ],
)
def test_a_bare_string_is_found_however_it_arrives(code, is_bare):
    assert bool(list(Source(ast.parse(code), {"InputError"}).bare_lines())) == is_bare
