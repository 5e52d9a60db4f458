"""Typer's complaints about a command line, which it words in English only."""

import re

from energetics.language import Text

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
    r"is not one of": "не входит в список",
    r"is not a valid (integer|int)( range)?": "— не целое число",
    r"is not a valid (float|number)( range)?": "— не число",
    r"is not in the range": "вне диапазона",
}


def usage_message(error: Exception) -> Text:
    english = russian = getattr(error, "format_message", error.__str__)()
    for pattern, translation in _IN_RUSSIAN.items():
        russian = re.sub(pattern, translation, russian)
    command = getattr(getattr(error, "ctx", None), "command_path", "energetics")
    advice = Text("\nSee: {command} --help", "\nСправка: {command} --help")
    return Text(english, russian) + advice.format(command=command)
