"""The topics, and drawing each student's problems from a seed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from formulas import InputError
from formulas.core.text import Text, either, suggestion
from relay.teaching.exercises.problem import Dice, Problem, UnsuitableError
from relay.teaching.exercises.topics import baseband, levels, path, route, slip, white_noise

ALL = "all"
MOST_SHEETS = 500
MOST_PROBLEMS = 50  # on a sheet. With the sheets of a class, that is fewer than any topic has variants


@dataclass(frozen=True)
class Topic:
    name: str
    title: Text
    pose: Callable[[Problem, Dice], None]


# In the order of a course. A topic's name is part of its seed.
TOPICS = {
    topic.name: topic
    for topic in (
        Topic("noise-units", Text("Units of noise"), baseband.noise_units),
        Topic("carson-bandwidth", Text("Deviation and bandwidth"), baseband.carson_bandwidth),
        Topic("received-level", Text("The level received"), levels.received_level),
        Topic("cascade", Text("A receiver's noise figure"), levels.cascade),
        Topic("fade-margin", Text("Threshold and fade margin"), levels.fade_margin),
        Topic("thermal-noise", Text("Thermal noise in one channel"), baseband.thermal_noise),
        Topic("npr", Text("From a noise power ratio to picowatts"), baseband.npr),
        Topic("best-deviation", Text("Choosing the deviation"), baseband.best_deviation),
        Topic("clearance", Text("Clearing a hill"), path.path_clearance),
        Topic("diffraction", Text("Behind a ridge"), path.diffraction),
        Topic("passive-repeater", Text("By way of a mirror"), levels.passive_repeater),
        Topic("outage", Text("Time lost to fading"), path.outage),
        Topic("transmitter-power", Text("Sizing a transmitter"), path.transmitter_power),
        Topic("diversity", Text("A second antenna"), path.space_diversity),
        Topic("tandem", Text("Sections in tandem"), route.tandem),
        Topic("route", Text("Judge this route"), route.route),
        Topic("slip", Text("Find the slip in this memo"), slip.slip),
        Topic("white-noise-test", Text("Read this white-noise test"), white_noise.white_noise_test),
    )
}


@dataclass(frozen=True)
class Posed:
    topic: Topic
    sheet: int  # both count from 1
    number: int
    problem: Problem


def topics_named(names: Sequence[str]) -> list[Topic]:
    topics = [topic for name in names or [ALL] for topic in _named(name)]
    if len(topics) > MOST_PROBLEMS:
        raise InputError(Text("a sheet holds at most {most} problems: name fewer topics", most=MOST_PROBLEMS))
    return topics


def _named(name: str) -> list[Topic]:
    key = "-".join(str(name).casefold().replace("_", " ").split())
    if key == ALL:
        return list(TOPICS.values())
    if key in TOPICS:
        return [TOPICS[key]]
    alike = [repr(known) for known in TOPICS if len(key) > 2 and key in known]
    cure = Text("did you mean {name}?", name=either(alike)) if alike else suggestion(key, TOPICS)
    raise InputError(
        Text("no topic is named {name!r} (relay exercise --list has them all): {cure}", name=name, cure=cure)
    )


def pose(topics: Sequence[Topic], seed: int, sheets: int) -> list[list[Posed]]:
    """A problem depends on neither the other topics nor the later sheets, so a class can grow."""
    taken: dict[Hashable, set[Hashable]] = defaultdict(set)
    posed: list[list[Posed]] = []
    for sheet in range(1, sheets + 1):
        posed.append([])
        repeats = Counter[str]()
        for number, topic in enumerate(topics, 1):
            repeats[topic.name] += 1
            repeat = repeats[topic.name]
            rivals = taken[topic.name, "repeat", repeat], taken[topic.name, "sheet", sheet]
            problem = _unlike(topic, Dice(f"{seed} {sheet} {topic.name} {repeat}"), rivals)
            posed[-1].append(Posed(topic, sheet, number, problem))
    return posed


def _unlike(topic: Topic, dice: Dice, rivals: Sequence[set[Hashable]]) -> Problem:
    """The first problem drawn that is suitable, and whose numbers are none of its rivals'."""
    while True:
        with suppress(UnsuitableError):
            topic.pose(problem := Problem(), dice)
            numbers = tuple(round(step.value, 6) for step in (*problem.data, *problem.steps))
            if not any(numbers in each for each in rivals):
                for each in rivals:
                    each.add(numbers)
                return problem
