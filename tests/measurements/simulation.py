"""Lines between unequal, reflecting feeds, summed echo by echo rather than by cascade matrices."""

import numpy as np

C = 299_792_458.0
HERTZ = np.linspace(130e9, 160e9, 151)


def index(hertz, permittivity=11.5, height=2e-4):
    """A made-up guide, about as dispersive as a silicon one."""
    x = hertz / 145e9 * (permittivity / 11.5) ** 0.5 * height / 2e-4 - 1
    return (1.6 + 3.9 * x - 3 * x**2) * (permittivity / 11.5) ** 0.05


def loss(hertz, loss_tangent=8e-4):
    return 60 + 6e4 * loss_tangent * (hertz / 145e9) ** 2


def line(metres, hertz=HERTZ, noise=0.0, seed=0, n_eff=index, db_per_m=loss, feed_db=1.0):
    wave = 10 ** (-db_per_m(hertz) * metres / 20) * np.exp(
        -2j * np.pi * hertz * n_eff(hertz) * metres / C
    )
    turn = np.exp(-2j * np.pi * hertz * 40e-12)
    left, right = (10 ** (-(feed_db + more) / 20) * turn for more in (0.2, -0.2))
    inner, outer = (0.2 * turn**2, -0.15j * turn), (0.1j * turn, 0.25)
    loop = 1 / (1 - inner[0] * inner[1] * wave**2)
    s21 = left * right * wave * loop
    s11 = outer[0] + (left * wave) ** 2 * inner[1] * loop
    s22 = outer[1] + (right * wave) ** 2 * inner[0] * loop
    s = np.array([[s11, s21], [s21, s22]]).transpose(2, 0, 1)
    rng = np.random.default_rng([seed, round(metres * 1e6)])
    return s + rng.normal(0, noise, (*s.shape, 2)) @ [1, 1j]


def write(path, hertz, s):
    columns = np.ascontiguousarray(s.transpose(0, 2, 1).reshape(-1, 4)).view(float)
    np.savetxt(path, np.c_[hertz, columns], "%.11e", header="Hz S RI R 50")
    return path
