from itertools import product

import pytest

from dil_sim.inputs.errors import Invalid
from dil_sim.inputs.schema.conditions import (
    Flag,
    bind_requirement,
    parse_condition,
    parse_requirement,
)
from tests.inputs.samples import refusal

METRICS = (
    *("battery_soc_min", "battery_min_wh", "fleet.data_downlinked_bytes", "temperature_min_c"),
    *("studies.coverage.gap_max_s", "rate_bit_s", "delta_v_m_s", "mode_share.band_s"),
)


def test_not_binds_tighter_than_and_and_that_tighter_than_or():
    bare = parse_condition("not eclipse and contact or target")
    grouped = parse_condition("NOT (eclipse AND (contact OR target))")
    for eclipse, contact, target in product([False, True], repeat=3):
        truth = {Flag("eclipse"): eclipse, Flag("contact"): contact, Flag("target"): target}.get
        assert bare.holds(truth) == ((not eclipse and contact) or target)
        assert grouped.holds(truth) == (not (eclipse and (contact or target)))


def test_a_command_is_a_flag():
    assert parse_condition("commanded").root == Flag("commanded")


def test_comparisons_hold_si_values():
    atoms = parse_condition("battery<10Wh or data_stored ≥ 3 GB or temperature < -5 °C").atoms()
    assert [(a.name, a.operator, a.value) for a in atoms] == [
        ("battery", "<", 36000),
        ("data_stored", ">=", 3e9),
        ("temperature", "<", 268.15),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("batery_soc < 5 %", "Did you mean 'battery_soc'"),
        ("battery_soc == 5 %", "exact value"),
        ("battery_soc < 5 W", "not a fraction"),
        ("battery_soc", "compared with nothing"),
        ("eclipse > 1", "true or false"),
        ("10 % < battery_soc < 20 %", "not one comparison"),
        ("(eclipse", "not closed"),
        ("eclipse and", "missing"),
        ("print('hello')", "cannot be read"),
        ("(" * 100 + "eclipse" + ")" * 100, "nested"),
        ("eclipse or " * 500 + "eclipse", "longer than"),
    ],
)
def test_bad_conditions_say_why(text, cause):
    with pytest.raises(Invalid, match=cause):
        parse_condition(text)


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("battery_soc_min >= 30 %", "battery_soc_min", 0.3),
        ("battery_min > 7200 J", "battery_min_wh", 2),
        ("battery_min_wh > 2", "battery_min_wh", 2),
        ("fleet.data_downlinked > 16 Gbit", "fleet.data_downlinked_bytes", 2e9),
        ("temperature_min > 263.15 K", "temperature_min_c", -10),
        ("studies.coverage.gap_max < 15 min", "studies.coverage.gap_max_s", 900),
        ("rate > 1 kB/s", "rate_bit_s", 8000),
        ("delta_v < 1 km/s", "delta_v_m_s", 1000),
        ("mode_share.band_s < 10 %", "mode_share.band_s", 0.1),
    ],
)
def test_requirements_take_the_unit_of_their_metric(text, name, value):
    bound = bind_requirement(parse_requirement(text), METRICS).root
    assert (bound.name, bound.value) == (name, value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("battery_soc_mn > 30 %", "Did you mean 'battery_soc_min'"),
        ("battery_min > 2", "no unit"),
        ("battery_min > 2 W", "not an energy"),
        ("battery_soc_min > 30", "'30 %'"),
    ],
)
def test_bad_requirements_say_why(text, cause):
    assert cause in refusal(bind_requirement, parse_requirement(text), METRICS)
