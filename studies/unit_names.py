"""Units as pipeline engineers write them, in the names that Pint reads in the same way.

Pint joins any prefix to any symbol, so that MT is a megatesla and pa a picoyear. It is given only long
names and the short ones listed here.
"""

import re
from itertools import product

from .errors import InputError

DEFINITIONS = (
    "pcf = pound / foot ** 3",
    "ppg = pound / US_liquid_gallon",
    "plf = force_pound / foot",
    "klf = kip / foot",
    "psf = force_pound / foot ** 2",
    "ksf = kip / foot ** 2",
    "tsf = 2 * ksf",
    "kcf = kip / foot ** 3",
    "pci = force_pound / inch ** 3",
    "cfs = foot ** 3 / second",
    "cfm = foot ** 3 / minute",
    "cumec = meter ** 3 / second",
    "gpm = US_liquid_gallon / minute",
    "mgd = 1e6 * US_liquid_gallon / day",
    "mld = 1e6 * liter / day",
    "kbbl = 1e3 * oil_barrel",
    "MMbbl = 1e6 * oil_barrel",
    "MMcf = 1e6 * foot ** 3",
    "psu = gram / kilogram",
)

# Each name, with its other spellings. Letter case does not matter in these.
_SPELLINGS = {
    "m": "mtr mtrs",
    "in": "ins",
    "thou": "mil mils",
    "micron": "um µm μm",
    "fathom": "fm fms fath fth ftm",
    "nmi": "nautical_mile nautical_miles",
    "s": "sec secs",
    "min": "mins",
    "hour": "h hr hrs",
    "day": "d",
    "week": "wk",
    "month": "mo mth",
    "year": "a y yr yrs",
    "g": "gm gms",
    "kg": "kgs",
    "t": "te mt metric_ton metric_tons",
    "lb": "lbs lbm",
    "tf": "tef tonnef tonne_force tonnes_force",
    "lbf": "pound_force pounds_force",
    "kip": "kips klbf",
    "psi": "psig psid",
    "bar": "barg",
    "kPa": "kpag",
    "MPa": "mpag",
    "mbar": "mb",
    "meter_H2O": "mwc",
    "knot": "kt kts",
    "kph": "kmh kmph",
    "oil_barrel": "bbl bbls barrel barrels",
    "US_liquid_gallon": "us_gal usgal usg us_gallon us_gallons",
    "imperial_gallon": "imp_gal uk_gal igal imperial_gal uk_gallon",
    "L": "ltr",
    "cfs": "cusec cusecs",
    "cumec": "cumecs",
    "gpm": "usgpm",
    "psu": "ppt pss",
    "percent": "% pct",
    "permille": "‰",
    "degree": "° deg degs",
    "degC": "c celsius centigrade",
    "degF": "f fahrenheit",
    "(oil_barrel/day)": "bpd bopd bwpd blpd",
    "(kbbl/day)": "kbpd kbopd",
    "(MMbbl/day)": "mmbpd mmbopd",
    "(MMcf/day)": "mmcfd",
    "(foot**2)": "sqft",
    "(foot**3)": "cf cuft",
    "(meter**2)": "sqm",
    "(meter**3)": "cbm",
    "(foot/minute)": "fpm",
    "(thou/year)": "mpy",
}
_SHORT_NAMES = (
    "mm cm dm km ft yd mi ha cc oz N kN daN kgf gf Pa hPa GPa ksi atm W kW kWh J kJ hp Btu Hz kHz "
    "mph fps mps rad gon ppm ppb cP cSt St plf klf psf ksf tsf kcf pci ppg cfm mgd mld kbbl MMbbl MMcf per sq"
)
_ANY_CASE = {
    spelling.lower(): name
    for name, others in (dict.fromkeys(_SHORT_NAMES.split(), "") | _SPELLINGS).items()
    for spelling in (name, *others.split())
}
# Here letter case tells milli from mega.
_CASED = re.compile(
    r"[µμumcdhkMG](?:g|N|W|J|Hz|[lL]|Pa)|[µμum]s|P|dyn|erg|cal|pdl|rod|kyr|hm|dam|smi|kps|ozf|Wh|ℓ"
)

# What a name may mean. The kind of quantity that is wanted chooses, and where it cannot, the user must.
_TONS, _GALLONS = ("t", "short_ton", "long_ton"), ("US_liquid_gallon", "imperial_gallon")
_TON_FORCES = ("tf", "short_ton_force", "long_ton_force")
_MEANINGS = {
    **dict.fromkeys(("T", "ton", "tons"), _TONS),
    **dict.fromkeys(("tonf", "tonsf", "ton_force", "tons_force"), _TON_FORCES),
    **dict.fromkeys(("gal", "gals", "gallon", "gallons"), _GALLONS),
    **dict.fromkeys(("gr", "grs"), ("g", "grain")),
    **dict.fromkeys(("grad", "grads"), ("degree", "gon")),
    **dict.fromkeys(("rev", "revs", "revolution", "revolutions", "cycle", "cycles"), ("(s/s)", "turn")),
    "nm": ("nmi", "nanometer"),
    "NM": ("nmi",),
    "Mm": ("mm", "megameter"),
    "mPa": ("MPa", "millipascal"),
    "MG": ("milligram", "megagram"),
    "cwt": ("hundredweight", "long_hundredweight"),
    "pcf": ("pcf", "(lbf/ft**3)"),
    "k": ("kip", "K"),
    "K": ("K",),
}
# The same, for a name that stands alone.
_ALONE = {
    "g": ("gram", "standard_gravity"),
    "kn": ("knot", "kN"),
    "kN": ("kN",),
    "KN": ("kN", "knot"),
    "cms": ("cm", "cumec"),
    "cps": ("Hz", "cP"),
    "D": (),  # "0.5 D" is half a diameter, not half a day.
    "rpm": ("1/min", "turn/min"),
}

_UNCLEAR = {
    r"sg|s\.g\.?": "a specific gravity may be relative to fresh water, sea water or air. Give the density",
    r"(?:psi|bar|[km]pa)a": "an absolute pressure differs from a gauge one. Give the pressure inside less "
    "that outside, in psi or bar",
    r"(?:k|m{1,2}|b)?(?:scf[dhm]?|stbd?|sm)|(?-i:Nm(?=\^3))": "a standard volume is not the volume in the "
    "pipe. Give the actual one, as in m^3/s or cfs",
    r"m(?:bbls?|bo?pd|bd|cfd?)|(?-i:M(?:lbs?|lbf|psi))": "M is a thousand in the oil field and a million in "
    "SI. Write k or MM, as in kbbl or MMbbl, or write the number out",
    r"(?:k|kilo|m{1,2}|mega)(?:tons?|gal(?:lon)?s?)": "there is more than one ton and gallon. Write the "
    f"number out, in {', '.join(_TONS + _GALLONS)}",
}

_LETTER = r"[^\W\d]"
_NAME = re.compile(rf"{_LETTER}+|[°%‰]")
# In order. Each turns a way of writing into names, powers and operators.
_REWRITES = (
    # Surveys name the datum of a depth, and the north of a bearing.
    (r"(?i)[\s,]+(?:(?:below|rel\.?|re|to)\s+)?(?:LAT|MSL|CD|SWL|MLL?WS?|MLW)$", ""),
    (r"(?i)(?<!\w)(?:°|deg(?:rees?)?\.?)[\s_]*(?:t|n|true|north)$", "degree"),
    (r"(?i)(?<!\w)(?:°|deg(?:rees?)?\.?)[\s_]*(c|f)(?:elsius|ahrenheit)?\b", r"deg\1"),
    (r"(?:°|\bdeg )([KR])\b", r"deg\1"),
    (r"(?i)\b(nautical|metric|short|long|us|uk|imp|imperial)\.?[ -](?=mile|ton\b|tons\b|gal)", r"\1_"),
    (r"(?i)\b(pounds?|tons?|tonnes?)[ -](?=force)", r"\1_"),
    (r"(?i)\b(m{1,2}) (?=bbl|s?cf|bo?pd|gal)", r"\1"),
    (r"(?i)\b(psi|bar|[km]pa) ?\(([ag])\)", r"\1\2"),
    (r"(?i)\b(m|ft|in) ?H2O\b", lambda match: f"{match[1].lower()}_water"),
    (r"(?i)\bcu\.? ", "cubic "),
    (r"(?i)\bsq\. ?", "sq "),
    (r"(?i)^b/d$", "bpd"),
    (r"(?i)\bmpa[ *·.-]?s\b", "cP"),
    (rf"(?<={_LETTER})(-[1-4]|[234])\b", r"^\1"),
    (rf"(?<=\w)[.-](?={_LETTER})", "*"),
    (rf"(?<={_LETTER})\.(?=$|[/ ^])", ""),
    (r"\b(c?m|ft|kg|k?N)(?=[sm]\^-)", r"\1*"),
    (r"\b([kKMG]?N)(?=m{1,2}\b(?!\^3))|\b(KN)(?=M\b)", r"\1\2*"),
    # Per square inch or centimetre, a mass is always its weight.
    (r"(?i)^lbs?/(?:in\^2|sq in)$", "psi"),
    (r"(?i)^kg/cm\^2$", "kgf/cm^2"),
)
_SYMBOLS = str.maketrans(
    {"º": "°", "˚": "°", "℃": "°C", "℉": "°F", "−": "-", "⋅": "*", "\xa0": " ", "\u202f": " "}
    | dict.fromkeys('"″”', "in")
    | dict.fromkeys("'′’", "ft")
)
_RAISED = str.maketrans("⁻¹²³⁴", "-1234")
_WATER = {"m_water": "meter_H2O", "ft_water": "foot_H2O", "in_water": "inch_H2O"}
_MOST_NAMES = 6


def normalise(unit_text: str) -> str:
    """The text as names, powers and operators.

    >>> normalise("kg m-3"), normalise("kN.m²"), normalise("deg C")
    ('kg m^-3', 'kN*m^2', 'degC')
    """
    text = unit_text.replace("''", '"').translate(_SYMBOLS).strip()
    text = re.sub("⁻?[¹²³⁴]", lambda power: "^" + power[0].translate(_RAISED), text)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    for pattern, reason in _UNCLEAR.items():
        if re.search(rf"(?<![\w.])(?:{pattern})(?!\w)", text, re.IGNORECASE):
            raise InputError(f'"{unit_text}" is ambiguous: {reason}.')
    return text


def readings(text: str) -> list[str]:
    """Each thing that a normalised text may mean, the most usual first. Empty if a name is unknown."""
    if (alone := _ALONE.get(text, _ALONE.get(text.lower()))) is not None:
        return list(alone)
    names = list(dict.fromkeys(_NAME.findall(text)))
    if len(names) > _MOST_NAMES:
        return []
    choices = (dict(zip(names, chosen, strict=True)) for chosen in product(*map(_meanings, names)))
    return [_with_names(text, choice) for choice in choices]


def _with_names(text: str, names: dict[str, str]) -> str:
    return _NAME.sub(lambda name: names[name[0]], text)


def _meanings(name: str) -> tuple[str, ...]:
    lower = name.lower()
    if meanings := _MEANINGS.get(name) or _MEANINGS.get(lower):
        return meanings
    if known := _ANY_CASE.get(lower) or _WATER.get(lower):
        return (known,)
    if _CASED.fullmatch(name):
        return (name,)
    if len(name) <= 3:
        return ()
    return (lower,) if name.isupper() or name.istitle() else (name,)
