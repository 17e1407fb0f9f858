"""What the letters of the models stand for, and the letters that books use for the same."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Role:
    #: The entry of the language files that declares a letter to be this.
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
)
#: These stand for J only where the words give the section that shape.
OF_SHAPE = {"beam_width": "rectangle", "beam_depth": "rectangle", "bar_diameter": "circle"}


@dataclass(frozen=True)
class Quantity:
    english: str
    german: str
    usual: frozenset[str]


QUANTITIES = {
    name: Quantity(english, german, frozenset(usual.split()))
    for name, (english, german, usual) in {
        "reaction": ("reaction", "Auflagerkraft", "R A B C V"),
        "shear": ("shear force", "Querkraft", "V Q S F"),
        "moment": ("bending moment", "Biegemoment", "M"),
        "slope": ("slope", "Neigung", "theta vartheta phi varphi alpha beta tau i"),
        "deflection": ("deflection", "Durchbiegung", "f delta Delta y v w u d D eta"),
        "thrust": ("horizontal force", "Horizontalkraft", "H T X"),
        "force": ("axial force", "Längskraft", "T S N O U D F"),
        "buckling": ("buckling load", "Knicklast", "P K Q W F N p q sigma"),
        "centroid": ("distance of the centroid", "Schwerpunktsabstand", "e y x z c s"),
        "inertia": ("moment of inertia", "Trägheitsmoment", "I J Theta"),
        "section_modulus": ("section modulus", "Widerstandsmoment", "W Z S"),
        "gyration": ("radius of gyration", "Trägheitshalbmesser", "i k r rho"),
        "kern": ("radius of the kern", "Kernweite", "k e r rho"),
        "stress": ("stress", "Spannung", "sigma tau s S f k q p"),
        "twist": ("angle of twist", "Verdrehungswinkel", "theta vartheta phi varphi psi alpha"),
        "plastic_moment": ("plastic moment", "plastisches Moment", "M"),
        "plastic_modulus": ("plastic modulus", "plastisches Widerstandsmoment", "Z W S"),
        "earth_pressure": ("earth pressure", "Erddruck", "E P H p e"),
        "earth_coefficient": ("earth pressure coefficient", "Erddruckbeiwert", "K k lambda"),
        "stiffness": ("stiffness", "Federkonstante", "k c C"),
        "pressure": ("pressure", "Pressung", "p sigma q"),
        "length": ("length", "Länge", "s S L"),
        "neutral_axis": ("depth of the neutral axis", "Nullinienabstand", "x"),
        "lever_arm": ("lever arm", "Hebelarm", "z"),
    }.items()
}
