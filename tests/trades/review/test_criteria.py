import pytest

from dil_sim import InputError
from dil_sim.trades.review.metrics import cases_for
from tests.trades.review.designs import SMALL, plan


def limits(phase, **options):
    found = plan(phase=phase, **options).criteria
    return {each.name: each.condition.atoms()[0].value for each in found}


def own_rules(tmp_path, rule):
    (path := tmp_path / "team.yaml").write_text(f"format: 1\nrules:\n  mine:\n    {rule}\n")
    return path


@pytest.mark.parametrize(
    ("phase", "mass", "power", "link_db"),
    [("srr", 0.15, 0.2, 3), ("PDR", 0.1, 0.15, 3), ("cdr", 0.05, 0.1, 1)],
)
def test_the_margins_are_those_of_gold_rule_1_06(phase, mass, power, link_db):
    found = limits(phase)
    assert [found[k] for k in ("mass", "power", "downlink")] == pytest.approx(
        [mass, power, link_db]
    )


def test_the_esa_rules_have_a_system_margin_in_every_phase():
    assert limits("cdr", rules="esa")["mass"] == pytest.approx(0.2)


def test_an_unknown_phase_gets_the_choices():
    with pytest.raises(InputError, match="srr, pdr, cdr"):
        plan(phase="frr")


def test_an_unknown_rule_set_gets_the_choices():
    with pytest.raises(InputError, match=r"esa.*gold"):
        plan(rules="house-rules")


def test_a_rule_on_an_unknown_metric_gets_its_line_and_the_choices(tmp_path):
    path = own_rules(tmp_path, "{require: {cdr: thrust >= 1}, source: Us}")
    with pytest.raises(InputError, match=r"(?s)team.yaml.*4.*'thrust'.*power_margin.*mass_margin"):
        plan(rules=path)


def test_a_mission_is_no_rule_set():
    with pytest.raises(InputError, match="mission, not a rule set"):
        plan(rules=SMALL)


def test_a_rule_needs_a_source(tmp_path):
    with pytest.raises(InputError, match="source"):
        plan(rules=own_rules(tmp_path, "{require: power_margin >= 1 %}"))


def test_a_phase_for_which_the_rule_set_has_no_rule_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"(?s)no rule for.*use cdr"):
        plan(rules=own_rules(tmp_path, "{require: {cdr: mass <= 5 kg}, source: Us}"))


def test_a_life_with_no_unit_is_offered_years():
    with pytest.raises(InputError, match="'2 yr'"):
        plan(life="2")


def test_a_deficit_is_sought_in_the_worst_cases_too():
    found = {each.name: each for each in plan().criteria}
    assert "worst_power" in found["no_power_deficit"].cases
    assert "worst_data" in found["no_data_deficit"].cases


def test_a_waived_margin_may_still_not_be_negative():
    found = {each.name: each for each in plan({"review.waivers": {"power": "Small."}}).criteria}
    assert "worst_power" in found["no_power_deficit"].cases


def test_no_rule_set_drops_survival_or_lets_a_margin_be_negative(tmp_path):
    found = limits("pdr", rules=own_rules(tmp_path, "{require: mass <= 5 kg, source: Us}"))
    assert {"mine", "power_positive", "commandable", "no_power_deficit", "no_outage"} <= {*found}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"review.waivers": {"powr": "Because."}}, "power"),
        ({"review.skip": ["nominal"]}, "switched off"),
        ({"review.skip": ["failure_battry"]}, "failure_battery"),
        ({"review.safe_mode": "critcal"}, "critical"),
        ({"review.cases": {"hot": {}}}, "standard case"),
        ({"review.cases": {"design": {}}}, "standard case"),
        ({"review.cases": {"mine": {"set": {"batery.capacity": "1 Wh"}}}}, "'mine'.*batery"),
        ({"review.cases": {"mine": {"set": {"satellites.0.faults": []}}}}, "like: nominal"),
        ({"review.life": "1 yr", "age": "2 yr"}, "shorter"),
    ],
)
def test_bad_settings_are_refused_before_any_run(changes, words):
    with pytest.raises(InputError, match=words):
        plan(changes)


def test_a_requirement_is_judged_only_where_it_makes_sense():
    assert cases_for(["data_downlinked_bytes"]) == ("nominal",)
    assert cases_for(["fleet.battery_soc_min"]) == ("nominal", "worst_power", "cold")
    assert "tumbling" not in cases_for(["payload_availability"])
    assert "tumbling" in cases_for(["temperature_min_c"])
    assert {"worst_power", "worst_data"} <= {*cases_for(["power_margin", "data_margin"])}
