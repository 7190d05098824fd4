"""The one-token faults that can be planted in a file.

mutmut's own runner skips decorated functions and module-level tables, which is nearly all of formulas/.
So only its operators are used, on every node.
"""

from dataclasses import dataclass
from pathlib import Path

import libcst as cst
from mutmut.mutation.mutators import mutation_operators

# Those that give a wrong number or decision. The rest change wording, or put None where it crashes at once.
_KINDS = {"number", "name", "operator", "operator.unary", "keyword", "assignment.augmented", "if_expression"}
_PAIRS = [
    ("maximum", "minimum"),
    ("max", "min"),
    ("all", "any"),
    ("sin", "cos"),
    ("at_most", "under"),
    ("at_least", "exceeds"),
]
_TWINS = dict(_PAIRS) | {second: first for first, second in _PAIRS}


@dataclass(frozen=True)
class Fault:
    path: Path
    module: cst.Module
    old: cst.CSTNode
    new: cst.CSTNode

    @property
    def source(self):
        return self.module.deep_replace(self.old, self.new).code

    def __str__(self):
        """The first line that differs, as it is with the fault."""
        pairs = enumerate(zip(self.module.code.splitlines(), self.source.splitlines(), strict=False), 1)
        number, line = next((number, new) for number, (old, new) in pairs if old != new)
        return f"{self.path.as_posix()}:{number}: {line.strip()}"


def _more(node):
    """What mutmut lacks: the formulas' named operations, and a negated condition or comparison."""
    if isinstance(node, cst.Name) and node.value in _TWINS:
        yield node.with_changes(value=_TWINS[node.value])
    if isinstance(node, cst.ComparisonTarget):
        turned = {
            cst.LessThan: cst.GreaterThan,
            cst.LessThanEqual: cst.GreaterThanEqual,
            cst.GreaterThan: cst.LessThan,
            cst.GreaterThanEqual: cst.LessThanEqual,
        }.get(type(node.operator))
        if turned:
            yield node.with_changes(operator=turned())
    if isinstance(node, cst.If):
        test = node.test.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()])
        yield node.with_changes(test=cst.UnaryOperation(cst.Not(), test))


def _is_declaration(node):
    """Types, imports, cache sizes, and a Var's bounds of the absurd: no source says what they must be."""
    if isinstance(node, cst.Call):
        return getattr(node.func, "value", None) in ("Var", "dataclass", "lru_cache")
    return isinstance(node, cst.Annotation | cst.Import | cst.ImportFrom)


def _nodes(node):
    if not _is_declaration(node):
        yield node
        for child in node.children:
            yield from _nodes(child)


def faults_in(path, root):
    module = cst.parse_module((root / path).read_text(encoding="utf-8"))
    for node in _nodes(module):
        theirs = (
            new
            for kind, name, operator in mutation_operators
            if name in _KINDS and isinstance(node, kind)
            for new in operator(node)
        )
        for new in (*theirs, *_more(node)):
            yield Fault(path, module, node, new)
