import pytest

CIRCLE = {"altitude": "500 km", "inclination": "50 deg"}
SECOND = {"name": "two", "spacecraft": "cube", "orbit": CIRCLE}


def low_power(enter, exit_, **more):
    keys = {"enter": enter, "exit": exit_, **more}
    return {f"modes.low_power.{key}": value for key, value in keys.items()}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"modes.nominal.enter": "eclipse"}, "no default mode"),
        (low_power("battery_soc < 50 %", "battery_soc > 40 %"), "without end"),
        (low_power("battery_soc < 50 %", "battery_soc > 50 %"), "without end"),
        (low_power("battery_soc < 50 %", "battery_soc >= 50 %"), "without end"),
        (low_power("data_stored > 1 GB and eclipse", "not data_stored > 2 GB"), "without end"),
        ({"modes.low_power.name": "nominal"}, "mode name 'nominal' is a duplicate"),
        ({"modes.nominal.tasks": "[payload, payload]"}, "task name 'payload' is a duplicate"),
        ({"modes.nominal.tasks": "[dump_momentum]"}, "no part can do it"),
        ({"modes.nominal.parts.camra": "off"}, "Did you mean 'camera'"),
        ({"modes.nominal.tasks.downlink.parts": "obc"}, "no radio slot 'obc'"),
        (low_power("temperature < 0 C", "temperature > 5 C"), "'thermal'"),
        ({"battery.count": 0}, "no battery"),
        ({"camera.queue": "images"}, "no queue 'images'"),
        ({"camera.targets": "Alps"}, "no target 'Alps'"),
        ({"cube.size": None, "cube.initial.body_rate": "5 deg/s"}, "inertia"),
        ({"satellites.0.follows": "one"}, "forms a loop"),
        ({"satellites.0.follows": "on"}, "Did you mean 'one'"),
        ({"satellites": [SECOND, SECOND | {"name": "TWO"}]}, "'TWO' is a duplicate"),
        ({"satellites.0.commands": "[{at: 1 h, mode: nomnal}]"}, "Did you mean 'nominal'"),
        (
            {"satellites.0.faults": "[{at: 1 h, kind: part_failure, part: top, count: 3}]"},
            "at most 2",
        ),
        ({"ground_stations.0.outages": "[{at: 2 h, until: 1 h}]"}, "not after"),
        ({"space_weather": "{f107: 150, ap: [1, 2, 3, 4, 5, 6, 7, 8]}"}, "seven"),
        ({"orbit": CIRCLE, "start": None}, "no 'start'"),
    ],
)
def test_errors(load, changes, cause):
    with pytest.raises(Exception, match=cause) as caught:
        load(changes=changes)
    assert all(problem.fix and problem.where.file for problem in caught.value.problems)


@pytest.mark.parametrize(
    "changes",
    [
        low_power("battery_soc < 50 %", "battery_soc > 50 %", min_stay="5 min"),
        low_power("battery_soc < 50 %", "battery_soc > 51 % or contact"),
        low_power("eclipse", "battery_soc > 90 %"),
        low_power("time > 1 h", "time > 2 h"),
    ],
)
def test_sound_tables_pass_without_a_word(load, changes):
    assert load(changes=changes).warnings == ()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (low_power("data_stored > 5 GB", "data_stored < 1 GB"), "can never hold"),
        (low_power("battery_soc < 50 %", "battery_soc > 100 %"), "can never hold"),
        (low_power("battery_soc < 50 %", None), "may switch without end"),
        ({"modes.low_power.priority": 9}, "can never run"),
        ({"radio.band": "S"}, "No station can receive"),
        ({"cube.queues": "[{name: images, bands: Ka}]"}, "No radio can carry"),
        ({"camera.count": 0}, "no payload"),
        ({"start": "2022-03-01"}, "59 days old"),
        ({"start": "2021-11-01"}, "61 days later"),
        ({"orbit": CIRCLE, "start": "2035-01-01"}, "past the observed space weather"),
        ({"orbit": CIRCLE, "start": "2016-12-31T22:00"}, "leap second before 2017-01-01"),
        ({"orbit": CIRCLE, "cube.size": None}, "without drag"),
        ({"satellites.0.faults": "[{at: 1 h, kind: reset}]"}, "no mode responds"),
        ({"satellites.0.commands": "[{at: 9 h, mode: nominal}]"}, "no effect"),
    ],
)
def test_warnings(load, changes, cause):
    (warning,) = load(changes=changes).warnings
    assert cause in warning.message
