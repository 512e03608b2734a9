"""Commands."""


def rules() -> None:
    raise NotImplementedError


def validate() -> None:
    raise NotImplementedError
