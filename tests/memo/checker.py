"""A checker with a calculator, who reads mathematics as each format prints it."""

import math
import re
from functools import partial
from statistics import NormalDist
from xml.etree import ElementTree

from scipy.integrate import quad

from formulas.core.expression import Expr, lift
from formulas.core.operations import evaluate


def _looked_up(name, *arguments):
    return float(evaluate(Expr(name, tuple(map(lift, arguments)))))


_FUNCTIONS = {
    "log": math.log10,
    "antilog": lambda exponent: 10**exponent,
    "ln": math.log,
    "√": math.sqrt,
    "abs": abs,
    "floor": math.floor,
    "max": max,
    "min": min,
    **{name: getattr(math, name) for name in ("exp", "sin", "cos", "tan")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")},
    "Qinv": lambda share: -NormalDist().inv_cdf(share),
    "H": lambda n: sum(1 / k for k in range(1, round(n) + 1)),
    "P": lambda n, x: quad(lambda t: t ** (n - 1) * math.exp(-t), 0, x, epsabs=0)[0] / math.gamma(n),
    "C": lambda v: quad(lambda t: math.cos(math.pi * t * t / 2), 0, v, limit=2000)[0],
    "S": lambda v: quad(lambda t: math.sin(math.pi * t * t / 2), 0, v, limit=2000)[0],
}
# The ITU's tables, which a checker looks up. The tests of rain and gases hold them to the published ones.
_FUNCTIONS |= {name: partial(_looked_up, name) for name in ("kH", "kV", "aH", "aV", "Nox", "Nwv")}
_SIGNS = str.maketrans(
    {"−": "-", "∕": "/", "⟦": "(", "⟧": ")", "∣": "|", "\u200b": " "} | dict.fromkeys("\u2061\u2062", " ")
)
_TOKEN = re.compile(r"\d+(?:\.\d+)?|[A-Za-z]+|\S")


def tokens(text, decimal):
    text = text.translate(_SIGNS)
    if decimal == ",":
        assert not re.search(r"\d\.\d", text), f"a decimal point in {text}"
        text = text.replace(",", ".").replace(";", ",")
    return _TOKEN.findall(text)


class _Keys:
    """Precedence as in school: powers, then products from left to right, then sums."""

    def __init__(self, keys):
        self.keys = [*keys, ""]

    def take(self, *wanted):
        return self.keys.pop(0) if self.keys[0] in wanted else None

    def closed(self, value, bracket=")"):
        assert self.take(bracket), f"expected {bracket} at {self.keys}"
        return value

    def sum(self):
        value = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            value += self.product() * (1 if sign == "+" else -1)
        return value

    def product(self):
        value, sign = self.power(), None
        while True:
            after_slash, sign = sign == "/", self.take("×", "/")
            if not sign and self.keys[0] in ("", "+", "-", ")", ","):
                return value
            assert sign or not after_slash, "a/b c can be read in two ways"
            assert sign or not self.keys[0][0].isdigit(), "two numbers run together"
            value = value / self.power() if sign == "/" else value * self.power()

    def power(self):
        first, value = self.keys[0], self.atom()
        if not self.take("^"):
            return value
        assert first not in ("log", "ln", "sin", "cos"), "log(x)^2 can be read in two ways"
        return value ** (-self.atom() if self.take("-") else self.atom())

    def atom(self):
        key = self.keys.pop(0)
        if key == "(":
            return self.closed(self.sum())
        if key in _FUNCTIONS:
            arguments = [self.closed(None, "(") or self.sum()]
            while self.take(","):
                arguments.append(self.sum())
            return self.closed(_FUNCTIONS[key](*arguments))
        return {"π": math.pi, "∞": math.inf}.get(key) or float(key)


def calculate(keys):
    bars = [i for i, key in enumerate(keys) if key == "|"]
    keys = list(keys)
    for i in bars:  # a bar opens where a value is due
        due = i == 0 or keys[i - 1] in ("abs (", "(", "+", "-", "×", "/", "^", ",")
        closes = not due and keys[:i].count("abs (") > keys[:i].count(" )")
        keys[i] = " )" if closes else "abs ("
    reader = _Keys(" ".join(keys).split())
    value = reader.sum()
    assert reader.keys == [""], f"left over: {reader.keys}"
    return value


def _tag(node):
    return node.tag.rpartition("}")[2]


def from_mathml(markup):
    def read(node):
        parts = [read(child) for child in node]
        forms = {"mfrac": "(({})/({}))", "msup": "{}^({})"}
        if _tag(node) in forms:
            return forms[_tag(node)].format(*parts)
        text = " ".join([node.text or "", *parts])
        return f"√({text})" if _tag(node) == "msqrt" else text

    return read(ElementTree.fromstring(re.sub("&(?!lt;|gt;|amp;)[A-Za-z]+;", " ", markup)))


def from_word(node):
    parts = {_tag(child): from_word(child) for child in node}
    if _tag(node) == "d":
        marks = {_tag(mark): next(iter(mark.attrib.values()), "") for mark in node[0]}
        return f"{marks.get('begChr', '(')} {parts['e']} {marks.get('endChr', ')')}"
    forms = {"f": "(({num})/({den}))", "sSup": "{e}^({sup})", "rad": "√({e})"}
    if _tag(node) in forms:
        return forms[_tag(node)].format(**parts)
    return node.text or "" if _tag(node) == "t" else " ".join(map(from_word, node))


def from_typst(source):
    def call(match):
        name, inside = match[1], match[2]
        first, _, second = inside.partition(",")
        if name == "frac":
            return f"⟦⟦{first}⟧/⟦{second}⟧⟧"
        if name == "attach":
            return f"{first}^⟦{second.replace('tr:', '')}⟧"
        if name in ("lr", "display", "op"):
            return {"paren.l": "⟦", "paren.r": "⟧"}.get(first, inside.strip('"'))
        return {"sqrt": "√", "fitted": ""}.get(name, name) + f"⟦{inside}⟧"

    source = source.removeprefix("fitted(").rpartition("$")[0]
    source = source.replace(' class("normal", comma) ', "·").replace('class("normal", slash)', "/")
    count = 1
    while count:
        source, count = re.subn(r"([a-z]*)\(([^()]*)\)", call, source)
    signs = {"times": "×", "comma": ",", "semi": ";", "·": ","}
    return re.sub(r"times|comma|semi|·|thin|thick|quad|[&\\$\"]", lambda s: signs.get(s[0], " "), source)
