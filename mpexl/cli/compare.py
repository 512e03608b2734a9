"""Commands."""


def diff() -> None:
    raise NotImplementedError


def verify() -> None:
    raise NotImplementedError
