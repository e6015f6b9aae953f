from io import BytesIO

import numpy as np
from matplotlib.image import imread

from dil_sim.presentation.canvas import drawn, picture
from dil_sim.presentation.sections import Chart


def test_a_picture_has_the_pixels_that_matplotlib_would_save():
    chart = Chart("", "", lambda figure: figure.subplots().plot([0, 2, 1], label="a"), (3, 2))
    saved, figure = BytesIO(), drawn(chart)
    drawn(chart).savefig(saved, format="png", dpi=150)
    ours, theirs = (imread(BytesIO(each)) for each in (picture(figure), saved.getvalue()))
    assert ours.shape == (300, 450, 3) and np.array_equal(ours, theirs[..., :3])
    assert figure.dpi == 100
