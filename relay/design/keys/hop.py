"""The keys of a hop, put together from those of each subject."""

from relay.design.keys.distortion import DistortionKeys
from relay.design.keys.network import NetworkEnd, NetworkKeys
from relay.design.keys.path import PathEnd, PathKeys
from relay.design.keys.radio import Radio, RadioEnd
from relay.design.keys.scatter import ScatterEnd, ScatterKeys


class End(NetworkEnd, ScatterEnd, PathEnd, RadioEnd):
    pass


class HopKeys(NetworkKeys, DistortionKeys, ScatterKeys, PathKeys, End, Radio):
    tx: End | None = None
    rx: End | None = None
