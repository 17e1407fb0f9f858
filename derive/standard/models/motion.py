"""Speed, acceleration, force, work and power."""

from __future__ import annotations

from derive.mechanics.machines.motion import (
    BRITISH,
    Motion,
    Rotation,
    horsepower,
    inertia_force,
    kinetic_energy,
    per_second,
    rolling,
)
from derive.standard.models.cases import Results, case, symbols

v, v_o, accel, g, time, way, h, r, d = symbols("v v_o accel g time way h r d")
mass, Theta, omega, rpm, F, T, hp, eta, work = symbols("mass Theta omega rpm F T hp eta work")


@case("law?", "Uniform motion", "Gleichförmige Bewegung")
def uniform() -> Results:
    run = Motion(start=v)
    yield "travel", run.travel(time)
    yield "work", run.work(F, run.time_over(way))
    yield "power", run.power(F)
    yield "horsepower", horsepower(run.power(F))
    yield "british_horsepower", horsepower(run.power(F), BRITISH)


@case("law?", "Uniform acceleration from rest", "Gleichförmige Beschleunigung aus der Ruhe")
def from_rest() -> Results:
    run = Motion(accel)
    yield "speed", run.speed(time)
    yield "travel", run.travel(time)


@case("law?", "Accelerated from rest to the speed v", "Aus der Ruhe auf v beschleunigt")
def to_a_speed() -> Results:
    yield "travel", Motion(accel).travel(Motion(accel).time_to(v))


@case("law?", "From rest to v in a given time", "Aus der Ruhe auf v in gegebener Zeit")
def in_a_time() -> Results:
    yield "travel", Motion((Motion(accel).speed(time) - v).solve(accel)).travel(time)


@case("law?", "Uniform acceleration", "Gleichförmige Beschleunigung")
def accelerated() -> Results:
    run = Motion(accel, v_o)
    yield "speed", run.speed(time)
    yield "travel", run.travel(time)


@case("law?", "Accelerated from one speed to another", "Zwischen zwei Geschwindigkeiten")
def between_speeds() -> Results:
    run = Motion(accel, v_o)
    yield "travel", run.travel(run.time_to(v))
    yield "work", run.work(inertia_force(mass, accel), run.time_to(v))


@case("law?", "Uniform retardation", "Gleichförmige Verzögerung")
def retarded() -> Results:
    run = Motion(-accel, v)
    yield "speed", run.speed(time)
    yield "travel", run.travel(time)


@case("law?", "Free fall", "Freier Fall")
def falling() -> Results:
    yield "speed", Motion(g).speed(time)
    yield "height", Motion(g).travel(time)


@case("law?", "Weight of a mass", "Gewicht einer Masse")
def weight() -> Results:
    yield "effort", inertia_force(mass, g)


@case("law?", "Fall from a height", "Fall aus gegebener Höhe")
def from_a_height() -> Results:
    fall = Motion(g)
    yield "speed", fall.speed(fall.time_over(h))
    yield "work", fall.work(inertia_force(mass, g), fall.time_over(h))


@case("law?", "Moving mass", "Bewegte Masse")
def moving_mass() -> Results:
    yield "effort", inertia_force(mass, accel)
    yield "work", kinetic_energy(mass, v)


@case("law?", "Steady rotation", "Gleichförmige Drehung")
def turning() -> Results:
    wheel = Rotation(omega)
    yield "speed", wheel.rim_speed(r)
    yield "period", wheel.period
    yield "revolutions", wheel.revolutions
    yield "frequency", 1 / wheel.period
    yield "acceleration", wheel.acceleration(r)
    yield "power", wheel.power(T)
    yield "horsepower", horsepower(wheel.power(T))


@case("law?", "Rotation, in turns a minute", "Drehung, in Umläufen je Minute")
def turning_a_minute() -> Results:
    wheel = Rotation.a_minute(rpm)
    yield "speed", wheel.rim_speed(d / 2)
    yield "period", wheel.period
    yield "power", wheel.power(T)
    yield "horsepower", horsepower(wheel.power(T))
    yield "british_horsepower", horsepower(wheel.power(T), BRITISH)


@case("law?", "Torque in centimetre-kilograms", "Drehmoment in Zentimeterkilogramm")
def torque_in_centimetres() -> Results:
    yield "torque", (horsepower(Rotation.a_minute(rpm).power(T / 100)) - hp).solve(T)


@case("law?", "Force on the rim of a wheel", "Umfangskraft an einem Rad")
def on_the_rim() -> Results:
    rim = Motion(start=Rotation.a_minute(rpm).rim_speed(r))
    yield "horsepower", horsepower(rim.power(F))
    yield "torque", (Rotation.a_minute(rpm).power(T) - rim.power(F)).solve(T)


@case("law?", "Work done in each revolution", "Arbeit bei jeder Umdrehung")
def each_revolution() -> Results:
    yield "power", work * per_second(rpm)
    yield "horsepower", horsepower(work * per_second(rpm))


@case("law?", "Drive with losses", "Antrieb mit Verlusten")
def with_losses() -> Results:
    yield "horsepower", (eta * hp - horsepower(Motion(start=v).power(F))).solve(hp)


@case("law?", "Revolving mass", "Umlaufende Masse")
def revolving() -> Results:
    yield "centrifugal_force", Rotation(omega).centrifugal_force(mass, r)
    yield "work", Rotation(omega).energy(Theta)


@case("law?", "Mass on a curve", "Masse auf gekrümmter Bahn")
def on_a_curve() -> Results:
    yield "acceleration", rolling(v, r).acceleration(r)
    yield "centrifugal_force", rolling(v, r).centrifugal_force(mass, r)
