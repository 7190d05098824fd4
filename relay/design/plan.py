"""The frequency plan: each hop's frequency and polarization, and what is wrong with those that are typed."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence

from formulas.ccir.arrangements import ARRANGEMENTS
from formulas.core.amount import Amount
from formulas.core.text import Text
from formulas.symbols import FREQUENCY
from relay.design.keys.network import SCHEMES, Plan
from relay.design.links import Link
from relay.errors import Problem
from relay.rules.path.surface import POLARIZATION
from relay.wording import some
from relay.worksheet.step import Setting

PLAN = "[plan]"
_BAND = 0.1  # of its centre, to either side
Pair = frozenset[str]  # the two sites of a link


class Planning:
    """Making one writes the plan into the links. A hop's own frequency and polarization are kept."""

    def __init__(
        self, plan: Plan, links: Sequence[Link], names: Sequence[str], forward: Mapping[int, int]
    ) -> None:
        stated = dict(plan.settings())
        self._links, self._names, self._forward = links, names, forward
        self._opposite = {**forward, **{there: back for back, there in forward.items()}}
        self._ends = [(link.stations[0].site, link.stations[1].site) for link in links]
        self._sites = {station.site: station.name for link in reversed(links) for station in link.stations}
        self.warnings: list[Text] = []
        frequencies = [
            *filter(None, [stated.get("centre"), *(link.shared.inputs.get("frequency") for link in links)])
        ]
        self.problems = [
            Problem(
                *(s.written if s.written[0] else (PLAN, "centre")),
                Text("a plan needs one frequency, not an array: choose one value"),
            )
            for s in frequencies
            if s.ndim
        ]
        if self.problems:
            return
        self._assigns = bool(plan.channel)
        self.arrangement = ARRANGEMENTS[stated["arrangement"].value] if "arrangement" in stated else None
        self.centre = float(stated["centre"].value.to("MHz")) if "centre" in stated else self._usual_centre()
        if self.arrangement and self.is_upper(self.centre + self.arrangement.offsets[0]) is None:
            usual = self.arrangement.centres[0]
            cure = Text(
                "is too low for this arrangement, whose usual centre is {usual:g} MHz: check its unit",
                usual=usual,
            )
            self.problems.append(Problem(PLAN, "centre", cure))
            return
        self._in_band = {
            index: ends
            for index, ends in enumerate(self._ends)
            if not (typed := self._typed_either_way(index)) or self.is_upper(typed) is not None
        }
        spread = self._spread()
        if self.arrangement:
            four = "scheme" in stated and stated["scheme"].value == SCHEMES[1]
            self._assign(self._channels(plan.channel, four=four), *spread)
        self.warnings += [*self._off_channel(), *self._in_one_half()]

    def is_upper(self, megahertz: float) -> bool | None:
        """None far outside the band, where a link is on a plan of its own."""
        return megahertz > self.centre if abs(megahertz - self.centre) <= _BAND * self.centre else None

    def _frequency(self, index: int) -> float | None:
        setting = self._links[index].shared.inputs.get("frequency")
        return float(setting.value.to("MHz")) if setting else None

    def _typed(self, index: int) -> float | None:
        """A plan with a channel is nearer than the defaults, and a way back does not inherit a frequency."""
        setting = self._links[index].shared.inputs.get("frequency")
        if not setting or setting.written[0] == PLAN or (index in self._forward and setting.backwards):
            return None
        table = setting.written[0]
        return None if self._assigns and table.startswith("[") else self._frequency(index)

    def _typed_either_way(self, index: int) -> float | None:
        return self._typed(index) or self._typed(self._opposite.get(index, index))

    def _usual_centre(self) -> float:
        """Of several bands, the plan is for the one with most hops."""
        bands: list[list[float]] = []
        for frequency in sorted(filter(None, map(self._typed, range(len(self._links))))):
            bands += [[]] * (not bands or frequency > (1 + 2 * _BAND) * bands[-1][0])
            bands[-1].append(frequency)
        band = max(bands, key=len, default=[0.0])
        middle = (band[0] + band[-1]) / 2
        if not self.arrangement:
            return middle
        return min(self.arrangement.centres, key=lambda centre: abs(centre - middle))

    def _channels(self, channels: tuple[int, ...], *, four: bool) -> tuple[int, ...]:
        """Unless it is named, the second pair is the next but one, which can share an antenna with the
        first.
        """
        if not (self.arrangement and four and len(channels) == 1):
            return channels
        return channels[0], channels[0] + (2 if channels[0] + 2 in self.arrangement.channels else -2)

    def _spread(self) -> tuple[dict[str, bool], dict[Pair, int]]:
        """Which sites send in the upper half, and each link's number of hops from the first site."""
        neighbours = defaultdict(list)
        for start, end in self._in_band.values():
            neighbours[start].append(end)
            neighbours[end].append(start)
        depths: dict[str, int] = {}
        roots: dict[str, str] = {}
        # A route begins where no hop ends, in whatever order its hops are listed.
        reached = {end for index, (_, end) in self._in_band.items() if index not in self._forward}
        starts = sorted((start for start, _ in self._in_band.values()), key=reached.__contains__)
        for root in (start for start in starts if start not in depths):
            depths[root], roots[root], queue = 0, root, deque([root])
            while queue:
                site = queue.popleft()
                for other in (other for other in neighbours[site] if other not in depths):
                    depths[other], roots[other] = depths[site] + 1, root
                    queue.append(other)
        # The first site sends low, unless a typed frequency says otherwise.
        turned: dict[str, bool] = {}
        for index, (start, _) in self._in_band.items():
            if typed := self._typed(index):
                turned.setdefault(roots[start], (typed > self.centre) != bool(depths[start] % 2))
        if odd := [self._names[index] for index, (a, b) in self._in_band.items() if depths[a] == depths[b]]:
            ring = Text(
                "{hops} closes a ring of an odd number of links, along which the halves of the band cannot "
                "alternate: add a repeater, or type another band's frequencies for one link.",
                hops=odd[0],
            )
            self.warnings.append(ring)
        upper = {site: bool(depth % 2) != turned.get(roots[site], False) for site, depth in depths.items()}
        return upper, {frozenset(ends): min(map(depths.__getitem__, ends)) for ends in self._in_band.values()}

    def _assign(self, channels: tuple[int, ...], upper: dict[str, bool], depths: dict[Pair, int]) -> None:
        assert self.arrangement
        # Two sites may be joined on several channels, and each way back keeps to its own.
        own: dict[int, int] = {}
        chosen: dict[Pair, int] = {}
        taken: dict[Pair, set[int]] = defaultdict(set)
        untyped = {frozenset(ends) for i, ends in self._in_band.items() if not self._typed_either_way(i)}
        for index, ends in self._in_band.items():
            typed = self._typed_either_way(index)
            if typed and (found := self.arrangement.channel_at(self.centre, typed)):
                own[index] = found[0]
                taken[frozenset(ends)].add(found[0])
                if not (channels and frozenset(ends) in untyped):
                    chosen.setdefault(frozenset(ends), found[0])
        at_site: dict[str, Counter[int]] = defaultdict(Counter)
        for pair in sorted(depths, key=lambda pair: (pair not in chosen, depths[pair])):
            if channels and pair not in chosen:
                chosen[pair] = min(
                    channels, key=lambda n: (n in taken[pair], sum(at_site[site][n] for site in pair))
                )
            for site in pair if pair in chosen else ():
                at_site[site][chosen[pair]] += 1
        for index, ends in self._in_band.items():
            inputs, pair = self._links[index].shared.inputs, frozenset(ends)
            if not self._typed(index) and pair in chosen:
                there = self._typed_either_way(index)
                half = there < self.centre if there else upper[ends[0]]
                megahertz = self.arrangement.frequency(self.centre, own.get(index, chosen[pair]), upper=half)
                inputs["frequency"] = Setting(
                    FREQUENCY, Amount(megahertz, "MHz", exact=True), written=(PLAN, "channel")
                )
            if channels:
                # A frequency comes round again after two links, so that is where the polarization turns.
                word = ("horizontal", "vertical")[depths[pair] // 2 % 2]
                inputs.setdefault("polarization", Setting(POLARIZATION, word, written=(PLAN, "channel")))

    def _off_channel(self) -> Iterator[Text]:
        for index, name in enumerate(self._names):
            frequency = self._frequency(index)
            if self.arrangement and frequency and not self.arrangement.channel_at(self.centre, frequency):
                yield Text(
                    "{hop}: {frequency} is no channel of {arrangement} about {centre}.",
                    hop=name,
                    frequency=Amount(frequency, "MHz", exact=True),
                    arrangement=self.arrangement.source.label,
                    centre=Amount(self.centre, "MHz", exact=True),
                )

    def _in_one_half(self) -> Iterator[Text]:
        halves: tuple[set[tuple[str, bool]], ...] = (set(), set())
        for index, ends in enumerate(self._ends):
            if (frequency := self._frequency(index)) and self.is_upper(frequency) is not None:
                for used, site in zip(halves, ends, strict=True):
                    used.add((site, frequency > self.centre))
        clashing = {site for site, _ in halves[0] & halves[1]}
        if sites := [name for site, name in reversed(self._sites.items()) if site in clashing]:
            yield Text(
                "{sites} both sends and receives in one half of the band, so its transmitters fall among its "
                "receivers: swap the halves of one link.",
                sites=some(sites),
            )
