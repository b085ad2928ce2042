"""What the LP and the chains both hand to a node."""

from typing import NamedTuple

from refmsr.certificate.diameters.nodes import Leaf


class Proof(NamedTuple):
    bound: int
    leaf: Leaf


NO_PROOF = Proof(0, Leaf())
