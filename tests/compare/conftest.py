import pytest


@pytest.fixture
def mpexl(mpexl):
    """Run the command, and even out the spacing of both its outputs."""

    def call(*arguments):
        status, *outputs = mpexl(*arguments)
        return status, *(" ".join(text.split()) for text in outputs)

    return call
