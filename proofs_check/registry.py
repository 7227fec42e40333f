"""Every claim, in the paper's order, each repair beside what it repairs."""

from collections.abc import Mapping
from types import MappingProxyType

from proofs_check.claim import Claim

_CLAIMS: tuple[Claim, ...] = ()

CLAIMS: Mapping[str, Claim] = MappingProxyType({claim.id: claim for claim in _CLAIMS})
