"""Typer for Russian readers: its own words, and decimal commas in its options."""

import re
from typing import Any, get_type_hints

from typer.core import TyperCommand, TyperGroup

from energetics.language import Text, tr

_IN_RUSSIAN = {
    r"No such command": "Нет команды",
    r"No such option": "Нет параметра",
    r"Did you mean": "Возможно, вы имели в виду",
    r"Possible options": "Похожие параметры",
    r"Missing argument": "Не указан аргумент",
    r"Missing option": "Не указан параметр",
    r"Invalid value for": "Недопустимое значение",
    r"Option (.+) requires an argument": r"Параметру \1 нужно значение",
    r"Got unexpected extra argument(\(s\)|s)?": "Лишние аргументы",
    r"Value error, (.+) is not one of": r"\1 не входит в список",
    r"Input should be a valid integer.*": "нужно целое число",
    r"Input should be a (valid|finite) number.*": "нужно число",
    r"Input should be greater than or equal to": "нужно число не меньше",
    r"Input should be less than or equal to": "нужно число не больше",
}


def usage_message(error: Exception) -> Text:
    english = russian = getattr(error, "format_message", error.__str__)()
    for pattern, translation in _IN_RUSSIAN.items():
        russian = re.sub(pattern, translation, russian)
    command = getattr(getattr(error, "ctx", None), "command_path", "energetics")
    advice = Text("\nSee: {command} --help", "\nСправка: {command} --help")
    return Text(english, russian) + advice.format(command=command)


_USAGE = {"Usage": "Вызов", "OPTIONS": "ПАРАМЕТРЫ", "COMMAND": "КОМАНДА", "ARGS": "АРГУМЕНТЫ"}


class _Translated:
    """The two lines of help for which Typer has no setting."""

    def get_usage(self, ctx: Any) -> str:
        line = super().get_usage(ctx)  # type: ignore[misc]
        return str(Text(line, re.sub("|".join(_USAGE), lambda found: _USAGE[found[0]], line)))

    def get_help_option(self, ctx: Any) -> Any:
        if option := super().get_help_option(ctx):  # type: ignore[misc]
            option.help = tr("Show this help.", "Показать эту справку.")
        return option


class Command(_Translated, TyperCommand):
    pass


class Group(_Translated, TyperGroup):
    pass


def translate_help() -> None:
    from typer import rich_utils

    rich_utils.ARGUMENTS_PANEL_TITLE = tr("Arguments", "Аргументы")
    rich_utils.OPTIONS_PANEL_TITLE = tr("Options", "Параметры")
    rich_utils.DEFAULT_STRING = tr("[default: {}]", "[по умолчанию: {}]")
    rich_utils.REQUIRED_LONG_STRING = tr("[required]", "[обязательно]")


def with_decimal_points(words: list[str], group: Any) -> list[str]:
    """`--speed 70,5` as `--speed 70.5`, for the options of this command that take a float."""
    command = next((group.commands[word] for word in words if word in group.commands), None)
    if command is None:
        return words
    hints = get_type_hints(command.callback)
    floats = {
        o for p in command.params if hints.get(p.name) in (float, float | None) for o in p.opts
    }
    return [
        word.replace(",", ".") if before in floats or word.partition("=")[0] in floats else word
        for before, word in zip(["", *words], words, strict=False)
    ]
