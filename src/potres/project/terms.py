"""What the sources' licences allow, alone and together."""

import re
from collections.abc import Collection

from potres.errors import PotresError
from potres.project.sources import Study

OWN_LICENCE = "CC-BY-4.0"
# Licences under which anyone may pass on a changed copy, for any purpose.
_OPEN = r"CC0-1\.0|CC-BY(-SA)?-[1-4]\.[05]|ODbL-1\.0|ODC-By-1\.0|PDDL-1\.0|MIT|public-domain"
_NON_COMMERCIAL = r"(?i)-NC-|non-?commercial"
_VERSIONS = ("2.0", "2.5", "3.0", "4.0")


class TermsError(PotresError):
    """No one licence meets the terms of all the sources."""


def is_open(licence: str | None) -> bool:
    return bool(re.fullmatch(_OPEN, licence or ""))


def _allowed_by(licence: str) -> list[str] | None:
    """The licences that a work made from this one may have, or None for any."""
    is_non_commercial = re.search(_NON_COMMERCIAL, licence)
    if "-ND-" in licence:
        return []
    if licence.startswith("ODbL"):
        return [licence]
    if alike := re.search(r"-SA-(\d\.\d)", licence):
        # From version 2.0, share-alike allows the later versions too.
        later = [v for v in _VERSIONS if v >= alike[1] > "1.0"] or [alike[1]]
        return [f"CC-BY{'-NC' if is_non_commercial else ''}-SA-{version}" for version in later]
    if is_non_commercial:
        return ["CC-BY-NC-4.0", *(f"CC-BY-NC-SA-{version}" for version in _VERSIONS)]
    return None


def overall_licence(sources: list[Study]) -> str:
    """The least demanding licence that every source allows. Unknown terms are ignored."""
    demands = {
        f"{study.name} ({study.licence})": allowed
        for study in sources
        if (allowed := _allowed_by(study.licence or "")) is not None
    }
    for licence in next(iter(demands.values()), [OWN_LICENCE]):
        if all(licence in allowed for allowed in demands.values()):
            return licence
    raise TermsError(
        f"No one licence meets the terms of {', '.join(demands)}. Leave one out or, if its "
        "publisher gave you other terms, record those as its licence."
    )


def stated_licence(sources: list[Study], cleared: Collection[str]) -> str | None:
    """For a build, which holds every source: None unless it may be passed on as it is."""
    if not all(is_open(study.licence) or study.name in cleared for study in sources):
        return None
    try:
        return overall_licence(sources)
    except TermsError:
        return None
