import pytest

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.library import Draft, Library
from dil_sim.inputs.formats.yaml_edits import REMOVED, with_value
from dil_sim.inputs.mission import editing
from dil_sim.inputs.mission.loader import mission_document
from dil_sim.inputs.mission.templates import template_files
from dil_sim.studies.missions import open_mission

TEMPLATE = template_files()["3U"].read_text(encoding="utf-8")
BILL = ("spacecraft", "cubesat", "bill_of_materials")
LIBRARY = Library()


def loaded(text, folder, **options):
    return open_mission(Draft(folder / "m.yaml", text.encode()), **options)


@pytest.mark.parametrize(
    ("text", "path", "value", "expected"),
    [
        ("ground_stations: aws  # c", ("ground_stations", 0, "antennas"), 2,
         "ground_stations: [{network: aws, antennas: 2}]  # c"),
        ("targets:\n  name: a  # c\n", ("targets", 0, "name"), "b", "targets:\n  name: b  # c\n"),
        ("targets: {file: a}", ("targets", 1), {"file": "b"}, "targets: [{file: a}, {file: b}]"),
        ("spacecraft: {s: {bill_of_materials: {x: p}}}",
         ("spacecraft", "s", "bill_of_materials", "x", "count"), 2,
         "spacecraft: {s: {bill_of_materials: {x: {part: p, count: 2}}}}"),
        ("name: a\nforces: {drag: false}\n", ("forces", "drag"), REMOVED, "name: a\n"),
        ("studies: {lifetime: {a: 1}}", ("studies", "lifetime", "a"), REMOVED,
         "studies: {lifetime: {}}"),
    ],
)  # fmt: skip
def test_a_short_form_is_opened_only_as_far_as_the_edit_needs(text, path, value, expected):
    assert editing.with_field(text, path, value, LIBRARY) == expected


def test_to_edit_a_named_conops_copies_it_in_and_changes_only_that_value(tmp_path):
    path = ("spacecraft", "cubesat", "conops")
    text = with_value(TEMPLATE, path, "standard")
    edited = editing.with_field(text, (*path, "modes", 1, "min_stay"), "5 min", LIBRARY)
    expected = loaded(text, tmp_path, changes={"conops.modes.1.min_stay": "5 min"})
    assert mission_document(loaded(edited, tmp_path)) == mission_document(expected)


@pytest.mark.parametrize(
    ("slot", "part"),
    [("sband", "satlab-srs-4"), ("battery", "aac-optimus-40"), ("obc", "endurosat-obc")],
)
def test_to_pick_a_part_is_to_swap_it_and_changes_one_line(slot, part, tmp_path):
    text, _ = editing.with_part(TEMPLATE, "cubesat", slot, part, LIBRARY)
    swapped = loaded(TEMPLATE, tmp_path, swaps={slot: part})
    assert mission_document(loaded(text, tmp_path)) == mission_document(swapped)
    assert len(set(text.splitlines()) - set(TEMPLATE.splitlines())) == 1


def test_a_part_of_another_kind_is_refused():
    with pytest.raises(InputError, match="holds kind radio"):
        editing.with_part(TEMPLATE, "cubesat", "sband", "aac-optimus-40", LIBRARY)


def test_slots_that_share_a_part_through_an_anchor_are_known():
    bill = "{a: &p {part: x, face: +X}, b: {<<: *p, face: -X}, c: x}"
    text = f"spacecraft: {{s: {{bill_of_materials: {bill}}}}}"
    assert editing.sharing_slots(text, "s", "a") == [("s", "a"), ("s", "b")]
    assert editing.sharing_slots(text, "s", "b") == [("s", "b")]


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("targets", 0, "radius"), "12 kg"),
        (("targets", 0, "latitude"), 99),
        (("targets", 0, "radious"), "1 km"),
        (("satellites", 0, "orbit", "altitude"), 525),
        ((*BILL, "array", "hinge", "angle"), "wide"),
        ((*BILL, "sband", "part"), "no-such-radio"),
        (("requirements", 1), "batery_min >= 1"),
        (("ground_stations", 0, "equipment", "S", "dish"), "3 W"),
    ],
)
def test_an_error_is_placed_at_its_field_among_others_on_its_line(path, value, tmp_path):
    text = with_value(TEMPLATE, path, value)
    with pytest.raises(InputError) as raised:
        loaded(text, tmp_path)
    assert editing.field_of(raised.value.problems[0], text) == path
