"""Strict loading of the TOML files that users write: profiles and rule tables."""

import tomllib
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from mpexl.errors import SettingsError

Model = TypeVar("Model", bound=BaseModel)


class Document(BaseModel, frozen=True):
    """A file's name and text. The text travels with the run, so that an output can be verified without the file."""

    name: str
    text: str

    @classmethod
    def read(cls, path: str | Path) -> "Document":
        try:
            data = Path(path).read_bytes()
            # Notepad offers UTF-16, and puts a mark in front of UTF-8.
            text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except OSError as error:
            raise SettingsError(f"{path}: cannot be read ({error.strerror}). Check the name.") from error
        except UnicodeDecodeError as error:
            raise SettingsError(f"{path}: is not UTF-8 text. Save it again with the encoding UTF-8.") from error
        return cls(name=Path(path).name, text=text.replace("\r\n", "\n"))

    def content(self, newest_format: int) -> dict[str, Any]:
        try:
            content = tomllib.loads(self.text)
        except tomllib.TOMLDecodeError as error:
            raise SettingsError(f"{self.name}: is not valid TOML: {error}. Correct that line.") from error
        version = content.pop("format", None)
        if type(version) is not int or version < 1:
            raise SettingsError(f"{self.name}: has no format version. Begin it with the line: format = {newest_format}")
        if version > newest_format:
            raise SettingsError(f"{self.name}: is in format {version}, which needs a newer mpexl. Upgrade mpexl.")
        return content

    def validated(self, model: type[Model], content: dict[str, Any]) -> Model:
        try:
            return model.model_validate(content)
        except ValidationError as error:
            raise SettingsError(f"{self.name}: {describe(error, model)}") from error


def describe(error: ValidationError, model: type[BaseModel]) -> str:
    """The first problem, in one line. A misspelt key comes first, since it also makes a key look missing."""
    problem = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
    place = ".".join(str(part + 1 if isinstance(part, int) else part) for part in problem["loc"])
    if problem["type"] == "extra_forbidden":
        return f"unknown key {place}. Allowed here: {', '.join(_keys_at(model, problem['loc'][:-1]))}."
    message = problem["msg"].removeprefix("Value error, ").rstrip(".")
    return f"{place}: {message}." if place else f"{message}."


def _keys_at(model: type[BaseModel], place: tuple[int | str, ...]) -> list[str]:
    models = [model]
    for part in place:
        if inner := [m.model_fields[str(part)].annotation for m in models if part in m.model_fields]:
            models = _models_in(inner[0])
        elif tagged := [m for m in models if "kind" in m.model_fields and part in _tags(m)]:
            models = tagged
    return list(dict.fromkeys(key for m in models for key in m.model_fields))


def _tags(model: type[BaseModel]) -> tuple[Any, ...]:
    return get_args(model.model_fields["kind"].annotation)


def _models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_in(argument)]
