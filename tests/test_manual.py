"""The manual's links and commands. `tools/run_manual.py` runs the examples themselves."""

import re
import shlex

import pytest
from helpers import ROOT

from potres.cli import main

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/**/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page for page in PAGES[2:] if page.relative_to(ROOT).as_posix() not in readme] == []


@each_page
def test_every_command_and_option_that_is_named_exists(page):
    text = page.read_text(encoding="utf-8").replace("\\\n", " ")
    quoted = re.findall(r"`potres ([a-z][^`]*)`", text)
    for line in [
        *quoted,
        *re.findall(r"^(?:\$ )?potres ([a-z]+ .*-.*)", text.partition("```")[2], re.M),
    ]:
        words, command = shlex.split(re.sub(r"#.*|'", "", line)), main
        while words and words[0] in getattr(command, "commands", {}):
            command = command.commands[words.pop(0)]
        assert command is not main, line
        options = {flag for parameter in command.params for flag in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= {*options, "--help"}, line
