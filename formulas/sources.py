"""The works that several subjects cite. A work cited by one subject alone is declared there."""

from formulas.core.source import Source
from formulas.core.text import Text

MONTEVERDE = Source(
    "Echeverría 1986",
    "H. R. Echeverría, Sistema de telecomunicaciones para el servicio de voz y datos del poliducto "
    "Monteverde – Pascuales, Escuela Politécnica Nacional, Quito, 1986",
)
CAMPECHE = Source(
    "Malanco, Rodríguez 1982",
    "M. Y. Malanco, E. Rodríguez, Diseño de un radioenlace troposférico en la Sonda de Campeche, "
    "UNAM, México, 1982",
)
PIURA = Source("Piura 2001", Text("A study of the Piura – Bayóvar digital UHF link, Peru, 2001"))
HUALLAGA = Source(
    "Yeren 1986",
    "H. F. Yeren, Sistema de televisión en la zona del Huallaga Central, "
    "Universidad Nacional de Ingeniería, Lima, 1986",
)
COLTA = Source(
    "Guanga 2010",
    "D. M. Guanga, Análisis de propagación de ondas terrestres aplicadas al diseño de un sistema de "
    "telecomunicaciones para doce centros de salud en el cantón Colta, ESPOCH, Riobamba, 2010",
)

RODDY = Source("Roddy", "D. Roddy, Satellite Communications, 4th ed., §9.6.7")
TEXTBOOKS = Source(
    Text("textbooks"),
    Text("Problems of Tomasi, Blake, Ghasemi, and Taub and Schilling, as quoted by others"),
    confirmed=False,
)
ITU_RPY = Source(
    "ITU-Rpy", Text("ITU-Rpy and its ITU-R validation tables, github.com/inigodelportillo/ITU-Rpy")
)
ECFR = Source("eCFR", Text("A copy of the Code of Federal Regulations, github.com/AlextheYounga/ecfr"))

DEFINITION = Source(Text("definition"), Text("Follows from the definitions of the quantities"))
DERIVED = Source(Text("derived"), Text("Derived from first principles; see relay derive"))
CONVENTION = Source(Text("convention"), Text("A customary value, which the design file can replace"))

CCIR_275 = Source("CCIR Rec. 275", Text("CCIR Recommendation 275, pre-emphasis"), confirmed=False)
CCIR_380 = Source("CCIR Rec. 380", Text("CCIR Recommendation 380, baseband limits"), confirmed=False)
CCIR_393 = Source("CCIR Rec. 393", Text("CCIR Recommendation 393, reference circuit noise"), confirmed=False)
CCIR_395 = Source("CCIR Rec. 395", Text("CCIR Recommendation 395-1, noise on real links"), MONTEVERDE)
CCIR_397 = Source("CCIR Rec. 397", Text("CCIR Recommendation 397, trans-horizon noise"), CAMPECHE)
CCIR_404 = Source("CCIR Rec. 404", Text("CCIR Recommendation 404-2, frequency deviation"), MONTEVERDE)
CCITT_G223 = Source("CCITT G.223", Text("CCITT Recommendation G.223, conventional load"), RODDY)
FCC_2_202 = Source("47 CFR 2.202", Text("47 CFR 2.202, necessary bandwidths"), ECFR)
ITU_P530 = Source("ITU-R P.530", Text("Recommendation ITU-R P.530, line-of-sight design"), ITU_RPY)
TN_101 = Source("NBS TN 101", Text("NBS Technical Note 101, tropospheric transmission loss"), CAMPECHE)
