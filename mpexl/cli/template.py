"""Commands."""


def template() -> None:
    raise NotImplementedError
