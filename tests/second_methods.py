"""The standard results of machines by other methods than their models', in plain numbers.

By module and model, a function of the model's letters gives the values of its results in order.
Where a model balances forces, this minimises energy or integrates the motion, and the reverse.
"""

from math import atan, atan2, cos, hypot, pi, sin, sqrt, tan

import numpy as np
from mpmath import fp

STEP = 1e-5
#: A metric horsepower is 735.49875 W. A British one lifts 33,000 pounds a foot in a minute.
PS, HP = 735.49875 / 9.80665, 33000 / 60
RPM = np.radians(360) / 60
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


def total(f, low, high):
    half = (high - low) / 2
    return half * sum(w * f(low + half * (1 + x)) for x, w in zip(_NODES, _WEIGHTS, strict=True))


def slope(f, at=0.0):
    return (f(at + STEP) - f(at - STEP)) / (2 * STEP)


def zero(f, near=1.0):
    return fp.findroot(f, (near, near * 1.01), verify=False, tol=1e-11)


def least(energy, near=1.0):
    return zero(lambda x: energy(x + 1e-4) - energy(x - 1e-4), near)


def run(rates, state, span, steps=60):
    """Runge and Kutta."""
    state, h = np.array(state, float), span / steps
    for _ in range(steps):
        a = np.array(rates(*state))
        b = np.array(rates(*(state + h / 2 * a)))
        c = np.array(rates(*(state + h / 2 * b)))
        state = state + h / 6 * (a + 2 * b + 2 * c + np.array(rates(*(state + h * c))))
    return state


def fly(accel, start, time):
    """The travel and the speed."""
    return run(lambda _, v: (v, accel), (0, start), time, 1)


def until(accel, start, speed):
    return fly(accel, start, zero(lambda t: fly(accel, start, t)[1] - speed))[0]


def dropped(g, h):
    return fly(g, 0, zero(lambda t: fly(g, 0, t)[0] - h))[1]


def kinetic(mass, v, start=0):
    return total(lambda u: mass * u, start, v)


def rim(omega, r):
    return abs(slope(lambda t: r * np.exp(1j * omega * t)))


def inward(omega, r):
    return abs(slope(lambda t: 1j * omega * r * np.exp(1j * omega * t)))


def stretch(force, length, area, modulus):
    return least(lambda u: modulus * (u / length) ** 2 / 2 * area * length - force * u)


def stored(stress, modulus):
    return total(lambda strain: modulus * strain, 0, stress / modulus)


def fibre(moment, inertia, y):
    """In a rectangle of depth 2 that has this inertia."""
    return y * moment / total(lambda at: at * at * 1.5 * inertia, -1, 1)


def over_a_disc(f, outer, inner=0):
    return total(lambda r: f(r) * 2 * pi * r, inner, outer)


def disc(d):
    return 2 * total(lambda a: (d / 2 * cos(a)) ** 2, -pi / 2, pi / 2)


def strip(b, h):
    return total(lambda y: b * y * y, -h / 2, h / 2)


def castigliano(moment, stiffness, length, load):
    return slope(lambda f: total(lambda x: moment(f, x) ** 2 / 2 / stiffness(x), 0, length), load)


def leaves(F, l, E, inertia):
    return castigliano(lambda f, x: f * x, lambda x: E * inertia * x / l, l, F)


def principal(x, y, shear):
    """The greater, the less, the greatest shear and the angle."""
    (low, high), axes = np.linalg.eigh([[x, shear], [shear, y]])
    return high, low, (high - low) / 2, atan(axes[1, 1] / axes[0, 1])


def cut(x, y, shear, angle):
    """By Mohr's circle."""
    point = (x + y) / 2 + complex((x - y) / 2, shear) * np.exp(-2j * angle)
    return point.real, point.imag


def elastic(stresses, E, nu):
    """The strains and their energy, from Lamé's constants."""
    mu, lame = E / (2 + 2 * nu), E * nu / ((1 + nu) * (1 - 2 * nu))
    strains = np.linalg.solve(lame * np.ones((3, 3)) + 2 * mu * np.eye(3), stresses)
    return strains, lame / 2 * strains.sum() ** 2 + mu * strains @ strains


def solid(stresses, E, nu, volume):
    strains, energy = elastic(stresses, E, nu)
    return strains[0], energy, energy * volume


def by_strain(sigma, tau, M, T, nu):
    states = (principal(sigma, 0, tau), principal(M, 0, T / 2))
    return [elastic([*each[:2], 0], 1, nu)[0][0] for each in states]


def by_distortion(sigma, tau):
    high, low, *_ = principal(sigma, 0, tau)
    return sqrt(((high - low) ** 2 + high**2 + low**2) / 2)


def modes(stiffness, masses):
    squares = np.linalg.eigvals(np.array(stiffness) / np.array(masses)[:, None])
    return np.sqrt(np.sort(np.abs(squares)))


def swing(force, mass):
    """The circular frequency, period, frequency and revolutions, by timing a small swing."""
    rates = lambda x, v: (v, -force(x * STEP) / STEP / mass)  # noqa: E731
    guess = sqrt(mass * STEP / force(STEP))
    period = 4 * zero(lambda t: run(rates, (1, 0), t)[0], 1.5 * guess)
    return 2 * pi / period, period, 1 / period, 60 / period


def spring(rate, mass):
    return swing(lambda x: rate * x, mass)


def steady(mass, c, damping, omega, force):
    """The motion that repeats after one period of the force."""
    rates = lambda x, v, t: (v, (force * cos(omega * t) - damping * v - c * x) / mass, 1)  # noqa: E731
    end = [run(rates, (*at, 0), 2 * pi / omega, 400)[:2] for at in ((0, 0), (1, 0), (0, 1))]
    x, v = np.linalg.solve(np.eye(2) - np.array([end[1] - end[0], end[2] - end[0]]).T, end[0])
    return hypot(x, v / omega)


def whirl(mass, c, e, omega):
    return least(lambda u: c * u * u / 2 - kinetic(mass, omega * (u + e)))


def chain(c_a, c_b):
    return np.array([[c_a + c_b, -c_b], [-c_b, c_b]])


def blow(weight, h, rate):
    """The greatest travel, by following the weight from its touch to its turn."""
    rates, start = (lambda u, v: (v, 1 - rate * u / weight)), (0, dropped(1, h))
    return run(rates, start, zero(lambda t: run(rates, start, t)[1], 2 * sqrt(weight / rate)))[0]


def throw(v_o, beta, g, x):
    at = lambda t: fly(-g, v_o * sin(beta), t)  # noqa: E731
    time = zero(lambda t: at(t)[0] / t)
    return at(x / v_o / cos(beta))[0], at(time / 2)[0], time, v_o * cos(beta) * time


def in_air(drag, g, u, w):
    return -drag * hypot(u, w) * u, -g - drag * hypot(u, w) * w


def level_speed(v_o, beta, drag, way):
    along_the_path = lambda u, w: np.array(in_air(drag, 1, u, w)) / hypot(u, w)  # noqa: E731
    return run(along_the_path, (v_o * cos(beta), v_o * sin(beta)), way)[0]


def rebound(m_a, m_b, v_a, v_b, restitution):
    ends = [m_a * v_a + m_b * v_b, restitution * (v_a - v_b)]
    a, b = np.linalg.solve([[m_a, m_b], [-1, 1]], ends)
    return a, kinetic(m_a, v_a, a) + kinetic(m_b, v_b, b)


def hauled(Q, beta, mu):
    """The reaction leans by the angle of friction: the sine rule in the triangle of forces."""
    return Q * sin(beta + atan(mu)) / cos(atan(mu))


def pushed(Q, beta, mu, r=1):
    force = Q * tan(beta + atan(mu))
    return force, force * r, (tan(beta) / tan(beta + atan(mu))) ** np.sign(mu)


def band(mu, wrap, corners=10**7):
    """As a polygon, which rubs at each corner."""
    rub = mu * tan(wrap / corners / 2)
    return ((1 + rub) / (1 - rub)) ** corners


def pivot(F, mu, outer, inner=0, power=0):
    size = F / over_a_disc(lambda r: r**power, outer, inner)
    return size, over_a_disc(lambda r: mu * size * r ** (power + 1), outer, inner)


def gas_run(p_a, V_a, V_b, kappa):
    """The pressure, the work and the ratio of temperatures, by the first law in small steps."""
    rates = lambda V, energy, work: (1, -(p := (kappa - 1) * energy / V), p)  # noqa: E731
    start = p_a * V_a / (kappa - 1)
    _, energy, work = run(rates, (V_a, start, 0), V_b - V_a)
    return (kappa - 1) * energy / V_b, work, energy / start


def cranked(force, stroke, rpm, angle):
    """The mean power in both units, of a force that drives a crank through this angle."""
    power = total(lambda a: force * rpm * RPM * stroke / 2 * sin(a), 0, angle) / (2 * pi)
    return power / np.array([PS, HP])


def wheel(z, pitch):
    return zero(lambda d: rim(1, d / 2) * 2 * pi - z * pitch)


def train(rpm, *teeth):
    """As many teeth of each wheel of a pair pass their point of contact."""
    return rpm * np.prod(teeth[::2]) / np.prod(teeth[1::2])


def tooth(b, t, h, sigma):
    return total(lambda y: sigma * y / (t / 2) * y * b, -t / 2, t / 2) / h


BARS = {
    "pulled": lambda N, l, A, E: (
        E * (u := stretch(N, l, A, E)) / l,
        u / l,
        u,
        N / u,
        stored(N / A, E) * A * l,
    ),
    "round_bar": lambda N, d, l, E: (N / disc(d), stretch(N, l, disc(d), E)),
    "hooke": lambda sigma, E, l, volume: (
        stretch(sigma, 1, 1, E),
        stretch(sigma, l, 1, E),
        stored(sigma, E) * volume,
        stored(sigma, E),
    ),
    "stretched": lambda u, l, A, E: (slope(lambda x: u * x / l), stored(E * u / l, E) * A * l),
    "clapeyron": lambda N, u: [total(lambda x: N * x / u, 0, u)],
    "hanging": lambda gamma, l, E: [castigliano(lambda f, x: f + gamma * x, lambda x: E, l, 0)],
    "bent": lambda M, y, J, E, l: (
        fibre(M, J, y),
        (k := fibre(M, J, 1) / E),
        1 / k,
        l * total(lambda at: stored(fibre(M, J, at), E) * 1.5 * J, -1, 1),
    ),
    "bent_by_modulus": lambda M, W: [fibre(M, W, 1)],
    "pulled_and_bent": lambda N, A, M, J, y, l, E: (
        N / A + fibre(M, J, y),
        N / A + fibre(M, J, -y),
        l * A * total(lambda at: stored(N / A + M * at * sqrt(3 / A / J), E) / 2, -1, 1),
    ),
    "pulled_and_bent_by_modulus": lambda N, A, M, W: [N / A + fibre(M, W, y) for y in (1, -1)],
    "twisted": lambda T, r, J_p, l, G: (
        fibre(T, J_p, r),
        (a := castigliano(lambda f, x: f, lambda x: G * J_p, l, T)),
        T * a / 2,
    ),
    "sheared": lambda V, A, tau, G, l: (
        G * stretch(V, 1, A, G),
        stretch(tau, 1, 1, G),
        stored(V / A, G) * A * l,
        stored(tau, G),
    ),
    "constants": lambda E, nu: (
        0.5 / elastic([1, -1, 0], E, nu)[1],
        0.5 / elastic([1, 1, 1], E, nu)[1],
    ),
}
STRESSES = {
    "with_shear": lambda sigma, tau: principal(sigma, 0, tau),
    "plane": lambda sigma_x, sigma_y, tau: principal(sigma_x, sigma_y, tau),
    "oblique": lambda sigma_x, sigma_y, tau, beta: cut(sigma_x, sigma_y, tau, beta),
    "oblique_in_tension": lambda sigma, beta: cut(sigma, 0, 0, beta),
    "two_stresses": lambda sigma_x, sigma_y, E, nu: (
        *solid([sigma_x, sigma_y, 0], E, nu, 1)[:2],
        principal(sigma_x, sigma_y, 0)[2],
    ),
    "three_stresses": lambda sigma_x, sigma_y, sigma_z, E, nu, volume: solid(
        [sigma_x, sigma_y, sigma_z], E, nu, volume
    ),
    "hydrostatic": lambda sigma, E, nu, volume: solid([sigma] * 3, E, nu, volume),
    "across": lambda sigma, E, nu: [elastic([sigma, 0, 0], E, nu)[0][1]],
    "by_strain": by_strain,
    "by_strain_at_a_quarter": lambda sigma, tau, M, T: by_strain(sigma, tau, M, T, 1 / 4),
    "by_strain_in_steel": lambda sigma, tau, M, T: by_strain(sigma, tau, M, T, 3 / 10),
    "by_stress": lambda M, T: (
        (s := principal(M, 0, T / 2)[0]),
        zero(lambda t: principal(0, 0, t / 2)[0] - s),
    ),
    "by_shear": lambda sigma, tau, M, T: (
        2 * principal(sigma, 0, tau)[2],
        2 * principal(M, 0, T / 2)[2],
    ),
    "by_distortion": lambda sigma, tau, M, T: (by_distortion(sigma, tau), by_distortion(M, T / 2)),
    "held": lambda E, alpha, theta: [slope(lambda e: stored(E * (e - alpha * theta), E))],
    "free": lambda alpha, theta, l: [least(lambda u: stored(u / l - alpha * theta, 1))],
}
SPRINGS = {
    "stressed_helical": lambda tau, d, r, n, G: [
        r * total(lambda s: tau / G / (d / 2), 0, 2 * pi * r * n)
    ],
    "stressed_leaf": lambda sigma, l, h, E: [fly(sigma / E / (h / 2), 0, l)[0]],
    "stressed_shaft": lambda tau, d, l, G: [stretch(tau, l, 1, G) / (d / 2)],
    "driving_shaft": lambda hp, rpm, d: [
        hp * PS / over_a_disc(lambda r: r / (d / 2) * rim(rpm * RPM, r / 100), d / 2)
    ],
    "spring": lambda F, c, u: (stretch(F, 1, 1, c), total(lambda x: c * x, 0, u)),
    "in_series": lambda c_a, c_b: [1 / np.linalg.solve(chain(c_a, c_b), [0, 1])[1]],
    "in_parallel": lambda c_a, c_b: [1 / least(lambda u: (c_a + c_b) * u * u / 2 - u)],
    "helical": lambda F, r, n, d, G: [
        2
        * pi
        * r
        * n
        * over_a_disc(lambda at: stored(F * r * at / over_a_disc(np.square, d / 2), G), d / 2)
    ],
    "leaf": lambda F, l, b, h, E: (
        fibre(F * l, strip(b, h), h / 2),
        castigliano(lambda f, x: f * x, lambda x: E * strip(b, h), l, F),
    ),
    "triangular_leaf": lambda F, l, b, h, E: [leaves(F, l, E, strip(b, h))],
    "laminated": lambda F, l, b, h, n, E: (
        fibre(F * l / n, strip(b, h), h / 2),
        leaves(F / n, l, E, strip(b, h)),
    ),
    "semi_elliptic": lambda F, l, b, h, n, E: (
        fibre(F * l / 4 / n, strip(b, h), h / 2),
        leaves(F / 2 / n, l / 2, E, strip(b, h)),
    ),
    "wound_strip": lambda M, l, b, h, E: [
        castigliano(lambda f, x: f, lambda x: E * strip(b, h), l, M)
    ],
    "wound_wire": lambda M, l, d, E: (
        castigliano(lambda f, x: f, lambda x: E * over_a_disc(np.square, d / 2) / 2, l, M),
        fibre(M, over_a_disc(np.square, d / 2) / 2, d / 2),
    ),
    "torsion_bar": lambda T, l, d, G: [
        l * over_a_disc(lambda at: stored(T * at / over_a_disc(np.square, d / 2), G), d / 2)
    ],
    "blow_on_a_bar": lambda Q, h, l, A, E: (
        A * (s := zero(lambda s: stored(s, E) * A * l - Q * h)),
        s,
    ),
    "blow_by_its_travel": lambda Q, h, u: [
        zero(lambda f: total(lambda x: f * x / u, 0, u) - Q * h)
    ],
    "blow_on_a_spring": lambda Q, h, u: (Q / u * blow(Q, h, Q / u), blow(Q, h, Q / u)),
}
JOINTS = {
    "shell": lambda D, p, seam, sigma: [
        p * slope(disc, D) / slope(lambda d: pi * d, D) / seam / sigma
    ],
    "sphere": lambda D, p, seam, sigma: [
        p * slope(lambda d: pi * d**3 / 6, D) / slope(lambda d: pi * d * d, D) / seam / sigma
    ],
    "single_shear": lambda F, d, t: (F / disc(d), F / d / t),
    "double_shear": lambda F, d: [F / (disc(d) + disc(d))],
    "several": lambda F, d, t, n: (F / n / disc(d), F / n / d / t),
    "net_section": lambda F, d, t, spacing: (
        F / total(lambda x: t, d / 2, spacing - d / 2),
        1 - d / spacing,
    ),
    "balanced": lambda d, t, sigma, tau: [zero(lambda e: sigma * t * (e - d) - tau * disc(d))],
}
MOTION = {
    "uniform": lambda v, time, F, way: (
        fly(0, v, time)[0],
        total(lambda x: F, 0, way),
        (p := slope(lambda t: F * fly(0, v, t)[0])),
        p / PS,
        p / HP,
    ),
    "from_rest": lambda accel, time: fly(accel, 0, time)[::-1],
    "to_a_speed": lambda accel, v: [until(accel, 0, v)],
    "in_a_time": lambda v, time: [total(lambda t: v * t / time, 0, time)],
    "accelerated": lambda accel, v_o, time: fly(accel, v_o, time)[::-1],
    "between_speeds": lambda accel, v_o, v, mass: (until(accel, v_o, v), kinetic(mass, v, v_o)),
    "retarded": lambda accel, v, time: fly(-accel, v, time)[::-1],
    "falling": lambda g, time: fly(g, 0, time)[::-1],
    "weight": lambda g, mass: [slope(lambda t: mass * fly(g, 0, t)[1])],
    "from_a_height": lambda g, h, mass: (dropped(g, h), kinetic(mass, dropped(g, h))),
    "moving_mass": lambda mass, accel, v: (
        slope(lambda t: mass * fly(accel, 0, t)[1]),
        kinetic(mass, v),
    ),
    "turning": lambda omega, r, T: (
        rim(omega, r),
        *spring(omega**2, 1)[1::2],
        spring(omega**2, 1)[2],
        inward(omega, r),
        (p := T / r * rim(omega, r)),
        p / PS,
    ),
    "turning_a_minute": lambda rpm, d, T: (
        rim(rpm * RPM, d / 2),
        spring((rpm * RPM) ** 2, 1)[1],
        (p := T * rim(rpm * RPM, 1)),
        p / PS,
        p / HP,
    ),
    "torque_in_centimetres": lambda hp, rpm: [hp * PS / rim(rpm * RPM, 0.01)],
    "on_the_rim": lambda F, r, rpm: (F * rim(rpm * RPM, r) / PS, slope(lambda a: F * r * sin(a))),
    "each_revolution": lambda work, rpm: ((p := work / spring((rpm * RPM) ** 2, 1)[1]), p / PS),
    "with_losses": lambda F, v, eta: [zero(lambda n: n * PS * eta - F * v)],
    "revolving": lambda mass, omega, r, Theta: (
        slope(lambda at: kinetic(mass, omega * at), r),
        kinetic(Theta / 4, rim(omega, 2)),
    ),
    "on_a_curve": lambda mass, v, r: (
        inward(v / r, r),
        slope(lambda at: kinetic(mass, v * r / at), r),
    ),
}
DYNAMICS = {
    "along": lambda v, beta: [slope(lambda t: hypot(1 + v * t * cos(beta), v * t * sin(beta)))],
    "across": lambda v, beta: [slope(lambda t: atan2(v * t * sin(beta), 1 + v * t * cos(beta)))],
    "throw": throw,
    "with_drag": lambda v_o, drag, way: [level_speed(v_o, 0, drag, way)],
    "level_with_drag": lambda v_o, v, beta, drag, way: (
        level_speed(v_o, beta, drag, way),
        in_air(drag, 1, v * cos(beta), v * sin(beta))[0],
    ),
    "climb_with_drag": lambda v, beta, drag, g: [in_air(drag, g, v * cos(beta), v * sin(beta))[1]],
    "coriolis": lambda omega, v, mass: ((a := slope(lambda t: omega * (1 + v * t) ** 2)), mass * a),
    "moving": lambda mass, v, time: (
        slope(lambda u: kinetic(mass, u), v),
        zero(lambda f: fly(f / mass, 0, time)[1] - v),
    ),
    "collision": lambda m_a, m_b, v_a, v_b: rebound(m_a, m_b, v_a, v_b, 0),
    "rebound": lambda m_a, m_b, v_a, v_b: rebound(m_a, m_b, v_a, v_b, 1)[:1],
    "turning": lambda Theta, spin_up, omega: (
        slope(lambda t: kinetic(Theta, 1 + spin_up * t)),
        slope(lambda w: kinetic(Theta, w), omega),
    ),
    "at_a_radius": lambda mass, r, omega: (
        *(slope(lambda w: kinetic(mass, w * r), at) for at in (1, omega)),
        kinetic(mass, rim(omega, r)),
    ),
    "off_its_axis": lambda mass, a, Theta, omega: (
        (j := sum(mass / 2 * (a + k * sqrt(Theta / mass)) ** 2 for k in (1, -1))),
        j * omega,
    ),
    "moving_and_turning": lambda mass, v, Theta, omega: [
        sum(kinetic(mass / 2, v + k * omega * sqrt(Theta / mass)) for k in (1, -1))
    ],
    "disc": lambda mass, r: [mass * over_a_disc(np.square, r) / disc(2 * r)],
    "flywheel": lambda Theta, omega, fluctuation: [
        kinetic(Theta, omega * (1 + fluctuation / 2), omega * (1 - fluctuation / 2))
    ],
    "rim": lambda gamma, g, v: [total(lambda a: gamma / g * inward(v, 1) * sin(a), 0, pi) / 2],
}
VIBRATIONS = {
    "one_mass": lambda c, mass, x, g, F, omega: (
        *spring(c, mass),
        spring(c, mass)[0] ** 2 * x,
        stretch(mass * g, 1, 1, c),
        steady(mass, c, 0, omega, F),
    ),
    "by_its_sag": lambda g, u: spring(g / u, 1),
    "damped": lambda mass, c, damping, omega, F: (
        np.linalg.eigvals([[0, 1], [-c / mass, -damping / mass]])[0].imag,
        steady(mass, c, damping, omega, F),
    ),
    "by_influence_numbers": lambda m_a, m_b, give_a, give_b, give_ab: (
        1 / modes([[give_a, give_ab], [give_ab, give_b]], [1 / m_a, 1 / m_b])[::-1]
    ),
    "eccentric": lambda mass, c, e, omega: [whirl(mass, c, e, omega)],
    "centre_of_mass": lambda mass, c, e, omega: [steady(mass, c, 0, omega, c * e)],
    "disc_at_the_middle": lambda mass, l, E, J: spring(
        0.5 / castigliano(lambda f, x: f * x / 2, lambda x: E * J, l / 2, 1), mass
    )[:1],
    "overhung_disc": lambda mass, l, E, J: spring(
        1 / castigliano(lambda f, x: f * x, lambda x: E * J, l, 1), mass
    )[:1],
    "bare_shaft": lambda l, E, J, w, g: [
        zero(
            lambda s: np.linalg.det(
                [
                    run(lambda y, a, b, c: (a, b, c, s * s * w / g / E / J * y), start, l, 200)[::2]
                    for start in np.eye(4)[1::2]
                ]
            ),
            9 / l**2 * sqrt(E * J * g / w),
        )
    ],
    "torsional": lambda G, J_p, l, Theta: spring(1 / stretch(1, l, J_p, G), Theta)[:2],
    "two_discs": lambda G, J_p, l, Theta_a, Theta_b: modes(
        chain(0, G * J_p / l), [Theta_a, Theta_b]
    )[1:],
    "two_free_masses": lambda c, m_a, m_b: modes(chain(0, c), [m_a, m_b])[1:],
    "coupled": lambda c_a, c_b, m_a, m_b, F, omega: (
        *modes(chain(c_a, c_b), [m_a, m_b]),
        np.linalg.solve(chain(c_a, c_b) - omega**2 * np.diag([m_a, m_b]), [F, 0])[0],
    ),
    "pendulum": lambda g, l: swing(lambda x: g * sin(x), l)[:2],
    "beat": lambda g, l: [swing(lambda x: g * sin(x), l)[1] / 2],
    "compound": lambda Theta, mass, g, a: swing(lambda x: mass * g * a * sin(x), Theta)[1:2],
    "conical": lambda g, omega: [least(lambda h: -g * h - omega**2 * (100 - h * h) / 2)],
}
LEVERS = {
    "simple_lever": lambda Q, F, arm_a, arm_b: (
        zero(lambda f: f * arm_a - Q * arm_b),
        total(lambda a: F * arm_a, 0, 1),
    ),
    "small_turn": lambda way, arm_a, arm_b: [np.interp(arm_b, [0, arm_a], [0, way])],
    "turned": lambda arm_a, beta, F: (
        total(lambda a: arm_a * cos(a), 0, beta),
        np.linalg.det([[arm_a * cos(beta), arm_a * sin(beta)], [0, F]]),
    ),
    "arc": lambda r, beta: [total(lambda a: rim(1, r), 0, beta)],
    "turns": lambda r, n: [n * slope(lambda at: disc(2 * at), r)],
    "wheel_and_axle": lambda Q, r, R: [zero(lambda f: f * R - Q * r)],
    "with_losses": lambda Q, r, R, eta: [zero(lambda f: eta * f * R - Q * r)],
    "loose_pulley": lambda Q: [zero(lambda f: f + f - Q)],
    "block_and_tackle": lambda Q, n, way: ((f := zero(lambda f: n * f - Q)), f * way / Q),
    "real_tackle": lambda Q, n, eta: [zero(lambda f: n * f * eta - Q)],
    "differential": lambda Q, r, R: [zero(lambda f: f * R + Q / 2 * r - Q / 2 * R)],
    "along": lambda F, beta: [(F * np.exp(1j * beta)).real],
    "across": lambda F, beta: [(F * np.exp(1j * beta)).imag],
    "resultant": lambda F, Q, beta: [sqrt(F * F + Q * Q - 2 * F * Q * cos(pi - beta))],
}
GEARS = {
    "wheel": lambda z, pitch: (wheel(z, pitch), wheel(1, pitch), z / wheel(z, pitch)),
    "over_the_teeth": lambda z, pitch: [wheel(z + 2, pitch)],
    "pair": lambda z_a, z_b, pitch, rpm: (
        wheel((z_a + z_b) / 2, pitch),
        train(rpm, z_a, z_b),
        train(1, z_a, z_b),
    ),
    "by_diameters": lambda rpm, d, D: (train(rpm, pi * d, pi * D), train(1, pi * d, pi * D)),
    "in_touch": lambda d, D: [zero(lambda x: x - D / 2 - d / 2)],
    "train": lambda rpm, z_a, z_b, z_c, z_d, D: (
        (n := train(rpm, z_a, z_b, z_c, z_d)),
        n / rpm,
        rim(n * RPM, D / 2),
    ),
    "longer_train": lambda rpm, z_a, z_b, z_c, z_d, z_e, z_f, D: (
        (n := train(rpm, z_a, z_b, z_c, z_d, z_e, z_f)),
        rim(n * RPM, D / 2),
    ),
    "geared_wheel": lambda rpm, z_a, z_b, D, T, Q, r, R: (
        rim(train(rpm, z_a, z_b) * RPM, D / 2),
        T / wheel(z_a, 1) * wheel(z_b, 1),
        Q * r / wheel(z_b, 1) * wheel(z_a, 1) / R,
    ),
    "geared_down": lambda rpm, ratio, D, T, eta: (
        rim(rpm / ratio * RPM, D / 2),
        zero(lambda t: eta * t * ratio - T),
    ),
    "hoist": lambda rpm, z_a, z_b, D: [rim(train(rpm, z_a, z_b, 1, 2) * RPM, D / 2)],
    "double_hoist": lambda rpm, z_a, z_b, z_c, z_d, D: [
        rim(train(rpm, z_a, z_b, z_c, z_d, 1, 2) * RPM, D / 2)
    ],
    "worm": lambda z, pitch, d: [atan2(z * pitch, rim(2 * pi, d / 2))],
    "sliding": lambda v, beta: [hypot(v, v * tan(beta))],
    "tooth": lambda b, t, h, sigma: [tooth(b, t, h, sigma)],
    "usual_tooth": lambda b, pitch, sigma: [tooth(b, 0.5 * pitch, 0.7 * pitch, sigma)],
}
FRICTION = {
    "cone": lambda F, mu, r, beta: [
        mu * r * zero(lambda n: slope(lambda s: n * s * sin(beta)) - F)
    ],
    "sliding": lambda N, mu: pushed(N, STEP**2, mu)[:1],
    "repose": lambda mu: [zero(lambda a: hauled(1, a, -mu), 0.2)],
    "smooth": lambda Q, g, beta: np.multiply([Q, g], slope(lambda s: s * sin(beta))),
    "smooth_and_level": lambda Q, beta: pushed(Q, beta, 0)[:1],
    "upwards": lambda Q, beta, mu: [hauled(Q, beta, mu)],
    "downwards": lambda Q, g, beta, mu: (hauled(Q, beta, -mu), hauled(g, beta, -mu)),
    "raising": pushed,
    "lowering": lambda Q, beta, mu, r: pushed(Q, beta, -mu, r),
    "wedge": lambda Q, beta, mu: [2 * pushed(Q, beta, mu)[0]],
    "wedge_by_its_faces": lambda N, beta, mu: [2 * hypot(N, mu * N) * sin(beta + atan(mu))],
    "screw": lambda Q, pitch, r, mu: (
        (a := atan2(pitch, rim(2 * pi, r))),
        *pushed(Q, a, mu, r)[:2],
    ),
    "smooth_screw": lambda Q, pitch, r: pushed(Q, atan2(pitch, rim(2 * pi, r)), 0)[:1],
    "band": lambda S, mu, wrap: [S * band(mu, wrap)],
    "tight_side": lambda F, mu, wrap: [zero(lambda s: s - s / band(mu, wrap) - F)],
    "slack_side": lambda F, mu, wrap: [zero(lambda s: s * band(mu, wrap) - s - F)],
    "band_pressure": lambda S, b, r: [2 * S / total(lambda a: b * r * sin(a), 0, pi)],
    "journal": lambda F, d, l, mu, r, rpm: (
        F / d / l,
        mu * F * rim(1, r),
        (p := mu * F * rim(rpm * RPM, r)),
        p / PS,
    ),
    "pivot": lambda F, mu, r: pivot(F, mu, r),
    "worn_pivot": lambda F, mu, r: pivot(F, mu, r, power=-1)[1:],
    "collar": lambda F, mu, R, r: pivot(F, mu, R, r),
    "worn_collar": lambda F, mu, R, r: pivot(F, mu, R, r, -1)[1:],
}
ENGINES = {
    "pipe": lambda roughness, gamma, g, v, l, d: (
        (p := roughness * l / d * kinetic(gamma / g, v)),
        p / gamma,
    ),
    "wet_steam": lambda dryness, V_a, V_b: [np.interp(dryness, [0, 1], [V_a, V_b])],
    "machine": lambda hp, supplied: [1 - (supplied - hp) / supplied],
    "in_a_row": lambda eta, eta_a: [1 - (1 - eta) - eta * (1 - eta_a)],
    "round_section": lambda d: [disc(d)],
    "ring": lambda D, d: [over_a_disc(lambda r: 1, D / 2, d / 2)],
    "piston": lambda p, d, way, rpm: (
        over_a_disc(lambda r: p, d / 2),
        total(lambda a: rpm * RPM * way / 2 * sin(a), 0, pi) / pi,
    ),
    "single_acting": lambda p, A, way, rpm: cranked(p * A, way, rpm, pi),
    "double_acting": lambda p, A, way, rpm: cranked(p * A, way, rpm, pi) * 2,
    "by_piston_speed": lambda p, A, v: [slope(lambda t: p * A * v * t) / PS],
    "isobaric": lambda p, V_a, V_b, volume, gas: (
        total(lambda V: p, V_a, V_b),
        zero(lambda T: gas * T / volume - p),
    ),
    "isothermal": lambda p_a, V_a, V_b: gas_run(p_a, V_a, V_b, 1 + 1e-8)[:2],
    "adiabatic": lambda p_a, V_a, V_b, kappa: gas_run(p_a, V_a, V_b, kappa)[:2],
    "adiabatic_by_temperature": lambda T_a, gas, V_a, V_b, kappa: (
        T_a * (end := gas_run(gas * T_a / V_a, V_a, V_b, kappa))[2],
        end[1],
    ),
    "carnot": lambda T_a, T_b: [zero(lambda eta: 1 / T_a - (1 - eta) / T_b)],
    "head": lambda gamma, h, g, flow: (
        total(lambda y: gamma, 0, h),
        dropped(g, h),
        kinetic(gamma * flow / g, dropped(g, h)) / PS,
    ),
    "stream": lambda A, v: [slope(lambda t: A * fly(0, v, t)[0])],
}
