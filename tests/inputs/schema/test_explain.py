"""A newcomer's slips: each gets one message, on its line, whose fix is the right one."""

import pytest

from tests.inputs.samples import edited, line_of, refusal


@pytest.mark.parametrize(
    ("old", "new", "fix"),
    [
        ("face: -Z", "face: Z", "'+Z' or '-Z'"),
        ("count: 2", "qty: 2", "'count'"),
        ("8.4 W", "8,4 W", "decimal point"),
        ("battery_soc < 50 %", "battery < 50 %", "'battery_soc' in place of 'battery'"),
        ("battery_soc < 50 %", "battery_soc < 50 % && eclipse", "Write 'and'"),
        ("battery_soc < 50 %", "eclipse || contact", "Write 'or'"),
        ("tasks: [downlink]", "tasks: downlink, payload", "write [downlink, payload]"),
        ("size: [100 mm, 100 mm, 340 mm]", "size: 3U", "three lengths"),
        ("satellites:\n  - name", "satellites:\n    name", "with '- '"),
        ("format: 1\nname: test", "name: test", "'format: 1'"),
    ],
)
def test_a_slip_gets_its_own_fix(load, old, new, fix):
    text = edited(old, new)
    message = refusal(load, text)
    assert f"test.yaml:{line_of(new.splitlines()[0], text)}: " in message
    assert fix in message.partition("Fix: ")[2]


def test_a_conops_file_that_cannot_be_read_is_one_fault(load, write):
    write("mine.yaml", "format: 1\nmodes:\n\t- name: a\n")
    text = edited("    spacecraft: cube\n", "    spacecraft: cube\n    conops: mine\n")
    assert "mine.yaml:3: " in refusal(load, text)


def test_idle_power_above_working_power_is_warned_of(load):
    (warning,) = load(edited("idle: 1 W, active: 18 W", "idle: 18 W, active: 1 W")).warnings
    assert "'camera' draws more power when idle" in warning.message
