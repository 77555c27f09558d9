"""Place names in a form in which their spellings can be compared."""

import re
import unicodedata

# These letters have no accent that Unicode can take off. The report's search uses this table too.
PLAIN_LETTERS = {
    "ı": "i", "ł": "l", "đ": "d", "ð": "d", "ø": "o", "ħ": "h",  # noqa: RUF001
    "ß": "ss", "æ": "ae", "œ": "oe", "þ": "th",
}  # fmt: skip
_TABLE = str.maketrans(PLAIN_LETTERS)


def folded(name: str) -> str:
    """Lower case, without accents, and with one blank for any punctuation."""
    letters = unicodedata.normalize("NFD", name).lower().translate(_TABLE)
    bare = "".join(each for each in letters if not unicodedata.category(each).startswith("M"))
    return re.sub(r"[\W_]+", " ", bare).strip()
