"""The claims that an audit can reach: ours, and those of a user, which may rest on ours."""

from collections.abc import Iterable, Sequence

from proofs_check.claim import Claim
from reference import InputError

BUILT_IN = "wearproof:"
"""Goes before an id of ours that a user's claim has taken. No id can hold its colon."""


class Catalogue:
    """A claim's key is its id. One of ours that a user's claim hides has `BUILT_IN` before it."""

    def __init__(self, own: Sequence[Claim] | None = None) -> None:
        from proofs_check.registry import CLAIMS

        self._ours = CLAIMS
        self._own = {} if own is None else by_id(own)

    def __getitem__(self, key: str) -> Claim:
        return self._own.get(key) or self._ours[key.removeprefix(BUILT_IN)]

    def select(self, ids: Iterable[str] = ()) -> list[Claim]:
        """The claims with these ids, or all: the user's if there are any, and else ours."""
        offered = self._own or self._ours
        wanted = list(dict.fromkeys([ids] if isinstance(ids, str) else ids)) or list(offered)
        for name in wanted:
            if name not in offered:
                raise InputError(f"no claim has the id {name!r}; choose from {', '.join(offered)}")
        return [offered[name] for name in wanted]

    def premises(self, key: str, found: Sequence[str] = ()) -> list[str]:
        """The keys of what a claim says it rests on, and of what its check `found` that it used.

        A user's claim never stands in for one of ours that we, or a proof, asked for.
        """
        declared = [
            name if key in self._own and name in self._own else self._key(key, name)
            for name in self[key].rests_on
        ]
        return list(dict.fromkeys([*declared, *(self._key(key, name) for name in found)]))

    def _key(self, asking: str, name: str) -> str:
        bare = name.removeprefix(BUILT_IN)
        if bare in self._ours:
            return BUILT_IN + bare if bare in self._own else bare
        if asking in self._own and name in self._own:
            return name
        raise InputError(f"{asking} rests on {name!r}, and no claim has that id")


def by_id(claims: Sequence[Claim]) -> dict[str, Claim]:
    """A user's claims by their ids, which must differ."""
    if not claims:
        raise InputError("there are no claims; declare each as Claim(id=, statement=, check=)")
    taken: set[str] = set()
    for claim in claims:
        if not isinstance(claim, Claim):
            raise InputError(f"{claim!r:.60} is not a proofs_check.Claim")
        if claim.id.lower() in taken:  # ids name files, and some file systems ignore case
            raise InputError(f"two claims have the id {claim.id!r}")
        taken.add(claim.id.lower())
    known = {claim.id: claim for claim in claims}
    for claim in claims:
        if claim.repair and claim.repair not in known:
            raise InputError(f"{claim.id} names the repair {claim.repair!r}, which is not declared")
    return known
