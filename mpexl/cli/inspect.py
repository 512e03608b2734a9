"""Commands."""


def inspect() -> None:
    raise NotImplementedError
