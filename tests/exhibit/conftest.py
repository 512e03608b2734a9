from io import BytesIO

import pytest
from matplotlib.image import imsave


@pytest.fixture
def blank_plots(monkeypatch):
    """Drawing takes much of an exhibit's time, and the plots have tests of their own."""
    imsave(dot := BytesIO(), [[0.0]], format="png")
    for plot in ("ratio_against_distance", "shares_of_worst_sum"):
        monkeypatch.setattr(f"mpexl.writing.exhibit.charts.{plot}", lambda *_: dot.getvalue())
