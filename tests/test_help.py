"""`--help` lists every command by task, and explains it with examples that can be typed."""

import re
import shlex

import click
import pytest

from potres.cli import main
from potres.cli.help import EXAMPLES, TASKS, visible_commands

COMMANDS = {"potres": main, **dict(visible_commands(main))}
GROUPS = [name for name, command in COMMANDS.items() if isinstance(command, click.Group)]


@pytest.fixture
def help_of(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    return lambda name: cli(*name.split()[1:], "--help", verbose=False)


def parsed(example):
    """The full name of the command that click's own parser finds in a command line."""
    command, (name, *words) = main, shlex.split(example)
    while isinstance(command, click.Group):
        word = words.pop(0)
        command, name = command.commands[word], f"{name} {word}"
    command.make_context(name, words)
    return name


def shown_examples(text):
    """The command lines of a help text, as a shell would join them."""
    return re.findall(r"^ {4,}(?:\$ )?(potres .*)", text.replace("\\\n", " "), re.M)


@pytest.mark.parametrize("name", GROUPS)
def test_every_visible_command_is_listed_under_one_task(name):
    listed = [word for words in TASKS[name].values() for word in words]
    visible = [word for word, command in COMMANDS[name].commands.items() if not command.hidden]
    assert sorted(listed) == sorted(visible)


@pytest.mark.parametrize("name", GROUPS)
def test_the_list_has_each_whole_summary_and_an_example(help_of, name):
    text = help_of(name)
    for task, words in TASKS[name].items():
        section = text.partition(f"\n{task}:\n")[2].partition("\n\n")[0]
        for word, example in zip(words, shown_examples(section), strict=True):
            summary = " ".join(COMMANDS[f"{name} {word}"].help.partition("\n\n")[0].split())
            assert f"{word} {summary} $ {example}" in " ".join(section.split())
            assert f"{parsed(example)} ".startswith(f"{name} {word} ")
            assert summary.endswith(".") and "..." not in summary


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_is_explained_in_a_sentence(name):
    texts = {
        parameter.opts[-1]: (parameter.help or "").partition("[default")[0].strip()
        for parameter in COMMANDS[name].params
        if isinstance(parameter, click.Option)
    }
    assert {
        flag: text for flag, text in texts.items() if not re.fullmatch(r"[A-Z].*\.", text)
    } == {}


@pytest.mark.parametrize("name", [name for name in COMMANDS if name not in GROUPS])
def test_a_commands_help_ends_with_examples_that_parse(help_of, name):
    ending = re.split(r"\n  Examples?:\n", help_of(name))[1]
    assert {parsed(example) for example in shown_examples(ending)} == {name}


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_fits_80_columns(help_of, name):
    assert [line for line in help_of(name).splitlines() if len(line) > 80] == []


def test_every_example_is_shown_as_it_is_written(help_of):
    shown = [shlex.split(line) for name in COMMANDS for line in shown_examples(help_of(name))]
    assert [example for example in EXAMPLES if shlex.split(example) not in shown] == []


def test_the_parser_refuses_an_example_that_is_wrong():
    with pytest.raises(click.NoSuchOption):
        parsed("potres events --county AL")
    with pytest.raises(click.MissingParameter):
        parsed("potres simulate run scenario.yaml")
