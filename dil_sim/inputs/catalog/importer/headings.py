"""What the heading of a spreadsheet column means, and the unit that it states."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import Any

from dil_sim.inputs.errors import Invalid
from dil_sim.inputs.formats.quantities import Kind, clean
from dil_sim.inputs.formats.tables import words_of
from dil_sim.inputs.schema import units as u

IGNORE = "ignore"
UNCLEAR_POWER = "unclear power"
POWER_STATES = ("idle", "active", "peak")
POWER_FIELDS = (*POWER_STATES, "mean_power", UNCLEAR_POWER)
CURRENTS = tuple(f"{state}_current" for state in POWER_STATES)
DRAWS = (*POWER_STATES, *CURRENTS, "mean_power", "total_power", "rail")
"""The fields that say what a part draws."""
MASSES = ("mass", "total_mass")
LINE_TOTALS = {"total_mass": "mass", "total_cost": "cost", "total_power": "active"}
"""Each field that is for a whole line, with its field for one unit."""

_CURRENT = Kind("a current", "A", "120 mA")
CHARGE = Kind("a charge", "Ah", "2600 mAh")
_TYPES: dict[str, Any] = {
    **dict.fromkeys(("mass", "total_mass"), u.Mass),
    **dict.fromkeys(("cost", "total_cost"), u.Money),
    **dict.fromkeys(("size", "length", "width", "height", "stack_height"), u.Length),
    **dict.fromkeys((*POWER_STATES, "total_power", "mean_power"), u.Power),
    **dict.fromkeys(("peak_power", "heater_power"), u.Power),
    "rf_power": u.RfPower,
    "on_time": u.Time,
    "duty": u.Fraction,
    "capacity": u.Energy,
    "data_rate": u.DataRate,
    "storage": u.DataSize,
    "frequency": u.Frequency,
    "gain": u.Decibels,
    "momentum_capacity": u.Momentum,
    "torque": u.Torque,
    "dipole": u.Dipole,
}
QUANTITIES: dict[str, Kind] = {
    **{field: u.kind_of(quantity) for field, quantity in _TYPES.items()},
    **{f"{state}_current": _CURRENT for state in POWER_STATES},
    "voltage": Kind("a voltage", "V", "3.3 V"),
    "rail": u.kind_of(u.Power),
}

# Where several columns could name the part, the earliest phrase here wins.
_NAME_HEADINGS = (
    "name", "component", "part", "equipment", "device", "hardware", "module", "load", "consumer",
    "instrument", "element", "product", "model", "item", "description", "unit", "subsystem",
)  # fmt: skip
_LABELS = {
    "count": "(total )?(qty|quantity|count)( .*)?|amount|pcs|pieces|units (on|active|used)"
    "|(no|number|nr|num) (of )?(units|parts|items|components|devices|off|on)( on| active)?",
    "in_mode": "((operat\\w+|power|mission|system) )?(modes?|states?|phases?)( name)?",
    "kind": "kind|((part|component) )?type",
    "subsystem": "sub ?system|system|category|section|group",
    "manufacturer": "manufacturer|vendor|supplier|maker|mfr|make",
    "description": "description|notes?|comments?|remarks?",
    "source": "source|datasheet|reference|link|url",
    "band": "(frequency )?band",
    "face": "face|facing",
}
FIELDS = ("name", *_LABELS, *QUANTITIES, "mode", IGNORE)

SUBSYSTEMS = (
    r"(electrical )?(power|eps|adcs|aocs|attitude.*|comm\w*|ttc|tt c|payloads?|structures?|thermal"
    r"|propulsion|obc|cdh|c dh|cd h|obdh|avionics|bus|platform|mechanical|mechanisms"
    r"|telecom\w*|command (and )?data handling|(power )?(generation|consumption)|sources|loads)"
    r"( control)?( (sub)?system)?"
)
MODES = (
    r"safe\w*|survival|emergency|critical|low power|power sav\w+|recovery|detumbl\w+|launch|leop"
    r"|deploy\w*|commission\w*|science|imaging|observ\w+|experiment\w*|mission|payload|downlink"
    r"|uplink|comms?|communications?|eclipse|sun\w*|daylight|charg\w+|cruise|pointing|slew\w*"
    r"|manoeuvre|maneuver|beacon|normal|boot|start ?up|modes?|phase"
)
"""Words that name a mode of the whole spacecraft."""
STATE_NAMES = (
    r"idle|stand ?by|sleep|quiescent|rx|receiv\w+|active|nominal|nom|operat\w+|tx|transm\w+"
)
"""Words that name a part's own state, or a mode if they stand among modes."""

_DERIVED = r"margins?|contingency|growth|mga|mev|allocat\w+|share|fraction|limit|density|specific"
_QUANTITY_WORDS = {
    "duty": "duty|^(percent |fraction )?of (the )?(orbit|time)$",
    "on_time": r"(minutes|mins?|seconds|hours|time) (on|active|per (orbit|day))|(on|active|run"
    r"|operating) time|duration|^(minutes|mins?|hours|hrs?|h) (orbit|day)$|^time (min|s|h)$",
    "stack_height": "stack height",
    "mass": "mass|weight|grams",
    "cost": "cost|price",
    "momentum_capacity": "momentum",
    "storage": "(data )?storage|memory",
    "capacity": "capacity|battery energy|stored energy",
    "data_rate": "(data|bit|baud|downlink) ?rate|^(max )?rate|throughput",
    "voltage": "voltage|volts",
    "size": "size|dimensions?|envelope",
    "length": "length",
    "width": "width",
    "height": "height|thickness",
    "frequency": "frequency",
    "gain": "gain",
    "torque": "torque",
    "dipole": "dipole",
}
_STATES = {
    "peak_power": r"solar|generat\w+|produc\w+|bol",
    "rf_power": "rf",
    "heater_power": "heater",
    "mean_power": "average|avg|mean|oap",
    "total_power": "total",
    "idle": "^power off|min|minimum|idle|standby|stand by|sleep|quiescent|rx|receive",
    "peak": "peak|max|maximum",
    "active": r"active|on|nominal|nom|typical|typ|operat\w+|tx|transmit",
}
_PLAIN_WORDS = (
    "power|pwr|consumption|consumed|draw|usage|required|load|current|dc|unit|per|each|in|cbe"
    "|estimated?|[mku\u03bc]?[wa]|(milli)?watts?|amps?"
)
_NOT_OF_A_MODE = (
    f"{_PLAIN_WORDS}|peak|max|maximum|min|minimum|average|avg|mean|oap|total|typical|typ|duty|cycles?"
    "|on|off|time|minutes|duration|orbit|orbital|day|s|h|of|by|modes?|qty|quantity|number|no|units"
)
_NOT_UNITS = "|".join((*_STATES.values(), "each|unit|cbe|xyz|l ?x ?w ?x ?h"))


def bare_words(heading: str) -> str:
    """The words of a heading that come before any bracket."""
    return words_of(re.sub(r"[(\[].*", "", heading))


def has(pattern: str, words: str) -> bool:
    """Whether a pattern matches whole words of a text."""
    return re.search(rf"\b(?:{pattern})\b", words) is not None


def name_rank(heading: str) -> int | None:
    """How well a heading suits the column of names: 0 is best, and None is not at all."""
    words = bare_words(heading.partition("/")[0]).replace("sub system", "subsystem")
    words = "name" if re.fullmatch(rf"({'|'.join(_NAME_HEADINGS[1:-1])}) name", words) else words
    words = re.sub(r"( name| list| description|s)$", "", words)
    return _NAME_HEADINGS.index(words) if words in _NAME_HEADINGS else None


def mode_in(heading: str) -> str:
    """The words of a heading that could name a mode: `Safe mode, peak (W)` gives `safe`."""
    words = words_of(heading).replace("low power", "low_power").replace("power sav", "power_sav")
    own = [word for word in words.split() if not re.fullmatch(_NOT_OF_A_MODE, word)]
    name = " ".join(dict.fromkeys(own)).replace("_", " ")
    return f"mode {name}" if len(name) == 1 and has("mode", words) else name


def is_derived(heading: str) -> bool:
    """Whether a column holds a margin, a share or the like, and no figure of the part itself."""
    return has(_DERIVED, words_of(heading)) or bool(re.search(r"\+ ?\d+ ?%|% of total", heading))


def rail_v(heading: str) -> float | None:
    """The voltage in a heading such as `5 V bus (mA)` or `3V3 (mW)`."""
    found = re.search(r"(?<![\w.])(\d+(?:[.,]\d+)?) ?V(\d?)\b", heading)
    return float(found[1].replace(",", ".") + f".{found[2]}" * bool(found[2])) if found else None


@lru_cache(maxsize=4096)
def field_of(heading: str, even_if_derived: bool = False) -> str | None:
    """The field that a heading gives, UNCLEAR_POWER, or None if it is not one of ours."""
    words = words_of(heading)
    if clean(heading).lower().startswith("peak_power"):  # our own name for a panel's rating
        return "peak_power"
    if re.fullmatch(r"# ?(on|(of )?units( on)?|used)", heading.lower()):
        return "count"
    if is_derived(heading) and not even_if_derived:
        return None
    for field, pattern in _LABELS.items():
        if re.fullmatch(pattern, bare_words(heading)):
            return field
    for field, pattern in _QUANTITY_WORDS.items():
        if has(pattern, words):
            is_total = field in ("mass", "cost") and has("total|extended|subtotal", words)
            return f"total_{field}" if is_total else field
    if "V" in _bracketed(heading) or words in ("rail", "power rail", "supply rail"):
        return "voltage"
    if "%" in heading and re.fullmatch("usage|utili[sz]ation", words):
        return "duty"
    if {"g", "kg"} & set(_bracketed(heading)) and not has("tolerance|error|uncertainty", words):
        return "total_mass" if has("total", words) else "mass"
    return _electrical_field(heading, words)


def _electrical_field(heading: str, words: str) -> str | None:
    is_state = any(re.fullmatch(_STATES[state], words) for state in POWER_STATES)
    is_power = is_state or has("power|pwr", words) or _stated_unit(heading, QUANTITIES["active"])
    is_current = has("current|ma|amps", words) or "(A)" in heading or "[A]" in heading
    is_power = is_power if not (is_current and _stated_unit(heading, _CURRENT)) else ""
    if not (is_power or is_current) or has("energy|wh|mwh", words):
        return None
    if rail_v(heading) and re.fullmatch(
        r"([\dv]+\b ?|bus ?|rail ?|line ?|at ?)+", mode_in(heading)
    ):
        return "rail"
    state = next((field for field, pattern in _STATES.items() if has(pattern, words)), None)
    if state is None and re.fullmatch(rf"(({_PLAIN_WORDS})\b ?)+", words):
        state = "active"
    if is_power:
        return state or UNCLEAR_POWER
    return f"{state}_current" if state in POWER_STATES else None if state else "active_current"


def unit_of(heading: str, field: str) -> str:
    """The unit that a heading states for a field. One that does not fit is left to be refused."""
    if field not in QUANTITIES:
        return ""
    kinds = {"capacity": (QUANTITIES[field], CHARGE), "rail": (QUANTITIES[field], _CURRENT)}.get(
        field, (QUANTITIES[field],)
    )
    if field == "on_time" and (word := re.search("minutes|seconds|hours", heading.lower())):
        return word[0]
    if field == "on_time" and (word := re.match(r"(min|h)r?s? ?/", heading.lower())):
        return word[1]
    if field == "duty" and re.search("%|percent", heading.lower()):
        return "%"
    fitting = (_stated_unit(heading, kind) for kind in kinds)
    others = [text for text in _bracketed(heading) if _could_be_a_unit(text)]
    return next(filter(None, fitting), others[-1] if others else "")


def is_unit_of(text: str, field: str) -> bool:
    """Whether a text is a unit of a field's quantity."""
    return bool(
        text and field in QUANTITIES and _stated_unit(f"({text})", QUANTITIES[field]) == text
    )


def _could_be_a_unit(text: str) -> bool:
    return 0 < len(text) < 6 and not has(_NOT_UNITS, words_of(text))


def power_unit_in(text: str) -> str:
    """The unit of power in a title such as `All values in mW`."""
    found = re.search(r"(?:[(\[]|\bin )(m?W|[Ww]atts|milliwatts)\b", text)
    return {"watts": "W", "milliwatts": "mW"}.get(found[1].lower(), found[1]) if found else ""


def _stated_unit(heading: str, kind: Kind) -> str:
    tokens = re.split(r"[\s_,:/()\[\]]+", clean(heading))[1:]
    for text in (*reversed(_bracketed(heading)), *reversed(tokens)):
        with suppress(Invalid):
            if text and not text[0].isdigit():
                kind.parse(f"1 {text}")
                return text
    return ""


def _bracketed(heading: str) -> list[str]:
    return [text.strip() for text in re.findall(r"[(\[]([^()\[\]]*)[)\]]", clean(heading))]
