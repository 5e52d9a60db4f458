"""The one error that users see: it names the file, the place and the cause."""

from os import PathLike

from energetics.language import Text

__all__ = ["InputError"]


class InputError(ValueError):
    """Input that cannot be used. The command line prints it and exits with 2."""

    def __init__(
        self,
        cause: Text,
        file: str | PathLike[str] | None = None,
        place: Text | str | None = None,
    ) -> None:
        super().__init__(cause, file, place)
        self.cause = cause
        self.file = None if file is None else str(file)
        self.place = place

    @property
    def text(self) -> Text:
        where = [part for part in (self.file, self.place) if part]
        return Text.join(": ", [Text.join(", ", where), self.cause]) if where else self.cause

    def __str__(self) -> str:
        return str(self.text)


def describe_os_error(error: OSError) -> InputError:
    """The system's refusal in the user's words."""
    causes = {
        FileNotFoundError: Text("no such file or folder", "нет такого файла или папки"),
        IsADirectoryError: Text("this is a folder, not a file", "это папка, а не файл"),
        NotADirectoryError: Text("this is a file, not a folder", "это файл, а не папка"),
        FileExistsError: Text("a file of this name already exists", "такой файл уже есть"),
        PermissionError: Text(
            "access is denied; if the file is open in Word or Excel, close it",
            "нет доступа; если файл открыт в Word или Excel, закройте его",
        ),
    }
    cause = causes.get(type(error)) or Text.same(error.strerror or str(error))
    return InputError(cause, error.filename2 or error.filename)
