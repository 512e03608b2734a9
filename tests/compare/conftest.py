import pytest


@pytest.fixture
def mpexl(mpexl):
    """With the spacing of both outputs evened out."""

    def call(*arguments):
        status, *outputs = mpexl(*arguments)
        return status, *(" ".join(text.split()) for text in outputs)

    return call
