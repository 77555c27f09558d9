"""The remarks on revised magnitudes."""

import pandas as pd
import pytest

from potres.magnitudes.checks import remarks


@pytest.mark.parametrize(
    ("count", "named"), [(3, "c: odd. Check"), (4, "c: odd; and others. Check")]
)
def test_at_most_three_doubtful_events_are_named(count, named):
    events = pd.DataFrame({"event_id": [*"abcd"[:count], "z"], "note": [*["odd"] * count, None]})
    left_out, doubt = remarks(events, pd.DataFrame({"note": ["vertical", None, "vertical"]}))
    assert left_out == "2 reading(s): vertical"
    assert f"{count} event(s) have a doubtful magnitude: a: odd; b: odd; {named}" in doubt
