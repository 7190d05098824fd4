"""What differs from one passage to the next: the signs of unlike hops, and the phases of drifting echoes.

Hops that are not systematic stand for a stock of radios whose causes are as likely of one sign as of
the other. Drawing the signs freely would take thousands of passages to average out. The columns of a
Hadamard matrix make each two hops agree in exactly half the passages of every block.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from relay.studies.simulating.waveform.bench import Array, Bench, Network


def _columns(bench: Bench) -> list[int]:
    """Each hop's column. The first never turns: the systematic hops share it, or else one hop has it."""
    signed = [hop.network != hop.network.opposite() for hop in bench.hops]
    taken = int(any(hop.systematic and has for hop, has in zip(bench.hops, signed, strict=True)))
    columns = []
    for hop, has in zip(bench.hops, signed, strict=True):
        own = has and not hop.systematic
        columns.append(taken if own else 0)
        taken += own
    return columns


def changes_sign(bench: Bench) -> bool:
    return any(_columns(bench))


def networks_of(bench: Bench) -> set[Network]:
    """Every one that a passage may meet."""
    turning = (hop for hop, column in zip(bench.hops, _columns(bench), strict=True) if column)
    return {hop.network for hop in bench.hops} | {hop.network.opposite() for hop in turning}


class Signs:
    def __init__(self, bench: Bench) -> None:
        self._networks = [(hop.network, hop.network.opposite()) for hop in bench.hops]
        self._columns = _columns(bench)
        self._drifting = [len(hop.network.drifting) for hop in bench.hops]
        # Echoes drift apart even on systematic hops, so they have columns of their own.
        self._echo_columns = [max(int(count) - 1, 0) for count in np.cumsum(np.sign(self._drifting))]
        self.rows = 1 << max(*self._columns, *self._echo_columns).bit_length()
        # Four passages a quarter turn apart average an echo's phase out.
        self._quarters = 4 if any(self._drifting) else 1
        self.passages = self.rows * self._quarters

    def of_a_block(self, random: np.random.Generator) -> Iterator[list[tuple[Network, Array]]]:
        """For each passage, each hop's network and the phases of its drifting echoes."""
        phases = [self._phases(count, random) for count in self._drifting]
        # Whole columns are turned by chance, or the first row would hold nearly all the noise of like hops.
        chance = [0, *(random.integers(2, size=self.rows - 1) if self.rows > 1 else ())]
        for row in range(self.rows):
            turned = [((row & column).bit_count() + chance[column]) % 2 for column in range(self.rows)]
            for quarter in range(self._quarters):
                yield [
                    (networks[turned[column]], own[:, quarter] + np.pi * turned[echo_column])
                    for networks, column, own, echo_column in zip(
                        self._networks, self._columns, phases, self._echo_columns, strict=True
                    )
                ]

    def _phases(self, echoes: int, random: np.random.Generator) -> Array:
        start = random.uniform(0, 2 * np.pi, (echoes, 1))
        quarters = np.tile(np.arange(self._quarters), (echoes, 1))
        return np.asarray(start + np.pi / 2 * random.permuted(quarters, axis=1))
