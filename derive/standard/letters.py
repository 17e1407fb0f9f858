"""What the letters of the models stand for, and the letters that books use for the same."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Role:
    #: Its kind of quantity, one of those in languages/quantities/kinds.toml.
    meaning: str
    usual: frozenset[str]
    #: Results are compared near this value, at which all their conditions hold.
    typical: float = 0


def _roles(**rows: tuple[str, str, float]) -> dict[str, Role]:
    return {
        name: Role(meaning, frozenset(usual.split()), typical)
        for name, (meaning, usual, typical) in rows.items()
    }


#: By the name of the model's symbol. Those with no typical value are functions of the others.
ROLES = _roles(
    l=("length", "l L s ell", 7.3),
    a=("distance", "a b c", 2.3),
    x=("distance", "x z", 1.37),
    b=("width", "b B a", 1.9),
    h=("depth", "h H d b a t D", 3.1),
    b_i=("width", "b", 1.13),
    h_i=("depth", "h d", 2.03),
    s=("side", "a s b h d", 1.7),
    d=("diameter", "d D delta", 2.6),
    D=("diameter", "D d", 4.7),
    r=("radius", "r R a rho", 2.15),
    R=("radius", "R r b", 3.9),
    f=("rise", "f h d y r D", 1.55),
    t=("thickness", "t s h delta e d", 0.27),
    e=("eccentricity", "e a", 0.19),
    y=("distance", "y z e c", 0.43),
    A=("area", "A F f S a", 2.7),
    J=("inertia", "J I Theta", 3.7),
    rest=("distance", "a b c", 0),
    half=("half_span", "", 0),
    radius=("radius", "r R a", 0),
    outer_radius=("radius", "R r", 0),
    diameter=("diameter", "d D", 0),
    outer_diameter=("diameter", "D d", 0),
    area=("area", "A F", 0),
    polar=("inertia", "J I", 0),
    slenderness=("slenderness", "lambda", 0),
    beam_width=("width", "b", 0),
    beam_depth=("depth", "h d", 0),
    bar_diameter=("diameter", "d", 0),
    gyration=("gyration", "i k r rho", 0),
    w=("intensity", "w p q g W Q P", 1.3),
    P=("force", "P W Q F G w", 1.6),
    M=("couple", "M", 4.3),
    T=("torque", "T M", 5.3),
    V=("shear_force", "V Q S F", 3.3),
    p=("pressure", "p q w", 1.23),
    gamma=("density", "gamma w g", 1.83),
    sigma=("strength", "sigma f s k", 2.45),
    total=("total", "W Q P G", 0),
    E=("modulus", "E", 6.1),
    G=("shear_modulus", "G C N", 2.55),
    k=("bedding", "k K c C", 0.77),
    nu=("poisson", "nu mu sigma", 0.29),
    rigidity=("stiffness", "D N K", 0),
    stiffness=("stiffness", "B EI EJ", 0),
    m=("poisson", "m", 0),
    n=("number", "n m i", 8.3),
    phi=("angle", "phi varphi rho varrho", 0.53),
    alpha=("expansion", "alpha epsilon varepsilon omega", 0.13),
    theta=("temperature", "t T theta", 3.9),
    delta=("settlement", "delta Delta", 0.37),
    N=("force", "N S P Z F Q T K W G", 2.87),
    F=("force", "P F K Q U W Z G R T", 2.21),
    u=("extension", "delta Delta lambda s f e x u p", 0.31),
    W=("section_modulus", "W Z S", 1.47),
    J_p=("inertia", "J I Theta", 5.9),
    volume=("volume", "V v", 4.1),
    tau=("strength", "tau s q t k", 1.39),
    compliance=("compliance", "alpha", 0),
    time=("time", "t T tau", 0.83),
    way=("travel", "s h x l H S", 5.7),
    v=("velocity", "v c u V w upsilon", 6.7),
    v_o=("velocity", "v c u V w upsilon", 2.9),
    accel=("acceleration", "a b p gamma f j", 3.43),
    g=("gravity", "g", 9.81),
    mass=("mass", "m M", 1.77),
    weight=("force", "G W Q P w", 0),
    Theta=("mass_inertia", "Theta J I", 2.33),
    omega=("angular_velocity", "omega w", 1.21),
    rpm=("revolutions", "n N u U", 47),
    work=("work", "A W L E U", 7.9),
    hp=("power", "N H P L", 3.57),
    eta=("efficiency", "eta e", 0.71),
    z=("teeth", "z Z N n T", 23),
    z_a=("teeth", "z Z N n T t", 17),
    z_b=("teeth", "z Z N n T t", 53),
    z_c=("teeth", "z Z N n T t", 13),
    z_d=("teeth", "z Z N n T t", 37),
    pitch=("pitch", "t p s h", 0.93),
    module=("pitch", "m M", 0),
    diametral_pitch=("pitch", "p P", 0),
    pitch_diameter=("diameter", "D d", 0),
    tooth_load=("coefficient", "k c", 0),
    z_e=("teeth", "z Z N n T t", 11),
    z_f=("teeth", "z Z N n T t", 71),
    ratio=("ratio", "i psi varphi phi u", 3.23),
    sigma_x=("strength", "sigma p f s", 3.19),
    sigma_y=("strength", "sigma p f s q", 1.93),
    sigma_z=("strength", "sigma p f s", 0.79),
    Q=("force", "Q G W P R L T", 5.11),
    S=("force", "S T t", 1.49),
    arm_a=("arm", "a b l r R L p", 3.47),
    arm_b=("arm", "a b l r R L q", 1.19),
    beta=("angle", "alpha beta phi varphi theta delta gamma psi", 0.61),
    wrap=("angle", "alpha theta phi varphi beta", 2.77),
    mu=("friction", "mu f", 0.23),
    friction_angle=("angle", "rho varrho phi varphi", 0),
    c=("spring_rate", "c k C K alpha", 9.1),
    c_a=("spring_rate", "c k C K", 7.7),
    c_b=("spring_rate", "c k C K", 4.9),
    omega_k=("angular_velocity", "omega w", 0),
    m_a=("mass", "m M", 2.39),
    m_b=("mass", "m M", 1.07),
    Theta_a=("mass_inertia", "Theta J I", 3.61),
    Theta_b=("mass_inertia", "Theta J I", 1.43),
    v_a=("velocity", "v c u V", 5.23),
    v_b=("velocity", "v c u V", 1.67),
    spin_up=("acceleration", "epsilon varepsilon alpha", 0.67),
    drag=("coefficient", "c k", 0.11),
    damping=("coefficient", "k r b c", 1.59),
    give_a=("coefficient", "alpha a delta", 0.87),
    give_b=("coefficient", "alpha a delta", 0.57),
    give_ab=("coefficient", "alpha a delta", 0.33),
    fluctuation=("coefficient", "delta", 0.047),
    spacing=("pitch", "t p e", 7.57),
    seam=("efficiency", "phi varphi z eta v", 0.63),
    eta_a=("efficiency", "eta", 0.81),
    supplied=("power", "N H P L", 5.63),
    flow=("flow", "Q q V", 2.93),
    p_a=("pressure", "p P", 6.3),
    p_b=("pressure", "p P", 0),
    V_a=("volume", "v V", 1.51),
    V_b=("volume", "v V", 3.83),
    T_a=("temperature", "T", 4.57),
    T_b=("temperature", "T", 2.81),
    T_end=("temperature", "T", 0),
    gas=("coefficient", "R B", 2.09),
    kappa=("coefficient", "kappa varkappa k n gamma x m", 1.41),
)
#: These have their typical value at every point, since a print may give the number for the letter.
CONSTANTS = frozenset({"g"})
#: These stand for J only where the words give the section that shape.
OF_SHAPE = {"beam_width": "rectangle", "beam_depth": "rectangle", "bar_diameter": "circle"}


@dataclass(frozen=True)
class Quantity:
    english: str
    german: str
    #: Its kind, as for a Role.
    meaning: str
    usual: frozenset[str]


def _quantities(**rows: tuple[str, str, str, str]) -> dict[str, Quantity]:
    return {name: Quantity(*row[:3], frozenset(row[3].split())) for name, row in rows.items()}


#: What a result gives.
QUANTITIES = _quantities(
    reaction=("reaction", "Auflagerkraft", "force", "R A B C V"),
    shear=("shear force", "Querkraft", "shear_force", "V Q S F"),
    moment=("bending moment", "Biegemoment", "couple", "M"),
    slope=("slope", "Neigung", "angle", "theta vartheta phi varphi alpha beta tau i"),
    deflection=("deflection", "Durchbiegung", "deflection", "f delta Delta y v w u d D eta"),
    thrust=("horizontal force", "Horizontalkraft", "force", "H T X"),
    force=("axial force", "Längskraft", "force", "T S N O U D F"),
    buckling=("buckling load", "Knicklast", "force", "P K Q W F N p q sigma"),
    centroid=("distance of the centroid", "Schwerpunktsabstand", "distance", "e y x z c s"),
    inertia=("moment of inertia", "Trägheitsmoment", "inertia", "I J Theta"),
    section_modulus=("section modulus", "Widerstandsmoment", "section_modulus", "W Z S"),
    gyration=("radius of gyration", "Trägheitshalbmesser", "gyration", "i k r rho"),
    kern=("radius of the kern", "Kernweite", "radius", "k e r rho"),
    stress=("stress", "Spannung", "strength", "sigma tau s S f k q p"),
    twist=("angle of twist", "Verdrehungswinkel", "angle", "theta vartheta phi varphi psi alpha"),
    plastic_moment=("plastic moment", "plastisches Moment", "couple", "M"),
    plastic_modulus=(
        "plastic modulus",
        "plastisches Widerstandsmoment",
        "section_modulus",
        "Z W S",
    ),
    earth_pressure=("earth pressure", "Erddruck", "force", "E P H p e"),
    earth_coefficient=(
        "earth pressure coefficient",
        "Erddruckbeiwert",
        "coefficient",
        "K k lambda",
    ),
    stiffness=("stiffness", "Federkonstante", "spring_rate", "k c C"),
    pressure=("pressure", "Pressung", "pressure", "p sigma q"),
    length=("length", "Länge", "length", "s S L"),
    neutral_axis=("depth of the neutral axis", "Nullinienabstand", "distance", "x"),
    lever_arm=("lever arm", "Hebelarm", "arm", "z"),
    strain=("strain", "Dehnung", "strain", "epsilon varepsilon e lambda gamma"),
    extension=("extension", "Verlängerung", "extension", "Delta delta lambda s e x u f"),
    curvature=("curvature", "Krümmung", "coefficient", "kappa varkappa k"),
    radius=("radius", "Halbmesser", "radius", "rho varrho r R"),
    work=("work or energy", "Arbeit oder Energie", "work", "A U W E L T"),
    work_density=("energy per volume", "Arbeit je Raumeinheit", "work", "a u A U w"),
    shear_modulus=("shear modulus", "Schubmodul", "shear_modulus", "G C N"),
    bulk_modulus=("bulk modulus", "Kompressionsmodul", "modulus", "K k"),
    effort=("force", "Kraft", "force", "P F K W Q G R T Z"),
    centrifugal_force=("centrifugal force", "Fliehkraft", "force", "C F Z P"),
    torque=("torque", "Drehmoment", "torque", "M T"),
    travel=("travel", "Weg", "travel", "s h x l S"),
    height=("height", "Höhe", "depth", "h H s y"),
    speed=("speed", "Geschwindigkeit", "velocity", "v c u V w upsilon"),
    acceleration=("acceleration", "Beschleunigung", "acceleration", "a b p gamma f j"),
    period=("period", "Periode", "time", "T t tau"),
    frequency=("frequency", "Frequenz", "frequency", "f n nu N"),
    revolutions=("revolutions a minute", "minutliche Drehzahl", "revolutions", "n N u U"),
    power=("power", "Leistung", "power", "L N E P A"),
    horsepower=("horsepower", "Leistung in Pferdestärken", "power", "N H P L"),
    british_horsepower=("British horsepower", "Leistung in englischen PS", "power", "H P N"),
    ratio=("ratio", "Übersetzung", "ratio", "i psi varphi phi u r"),
    diameter=("diameter", "Durchmesser", "diameter", "D d"),
    outside_diameter=("outside diameter", "Außendurchmesser", "diameter", "D d"),
    centre_distance=("distance of the centres", "Achsenabstand", "distance", "a e C c A"),
    module=("module", "Modul", "pitch", "m M"),
    diametral_pitch=("diametral pitch", "Durchmesserteilung", "pitch", "p P"),
    angle=("angle", "Winkel", "angle", "alpha beta phi varphi theta gamma lambda rho varrho"),
    tension=("tension", "Zugkraft", "force", "T S t"),
    efficiency=("efficiency", "Wirkungsgrad", "efficiency", "eta e varphi phi"),
    friction=("friction", "Reibungskraft", "force", "R F W"),
    natural_speed=("circular frequency", "Kreisfrequenz", "angular_velocity", "omega p alpha nu"),
    amplitude=("amplitude", "Ausschlag", "deflection", "a A x y r"),
    time=("time", "Zeit", "time", "t T"),
    range=("range", "Wurfweite", "distance", "w W R x X s"),
    momentum=("momentum", "Bewegungsgröße", "coefficient", "B p J"),
    angular_momentum=("angular momentum", "Drall", "coefficient", "B D L H Phi"),
    mass_inertia=("moment of inertia", "Massenträgheitsmoment", "mass_inertia", "Theta J I"),
    thickness=("thickness", "Wanddicke", "thickness", "s t delta e"),
    pitch=("pitch", "Teilung", "pitch", "t p e"),
    area=("area", "Fläche", "area", "F A f"),
    flow=("discharge", "Durchflussmenge", "flow", "Q q V"),
    temperature=("absolute temperature", "absolute Temperatur", "temperature", "T"),
)
