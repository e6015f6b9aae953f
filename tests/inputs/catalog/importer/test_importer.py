import pytest
from openpyxl import Workbook

from dil_sim.errors import InputError
from dil_sim.inputs.catalog.importer import read_parts
from dil_sim.inputs.catalog.library import PART, Library
from dil_sim.inputs.mission.loader import load_mission
from dil_sim.inputs.schema.base import validate
from dil_sim.inputs.schema.parts import AnyPart

CLEAN = """\
Component,Qty,Mass (g),Idle power (W),Active power (W),Capacity (Wh),Data rate (kbit/s)
Battery pack,2,335.5,,,40,
Solar panel -Z,3,127,,8.4,,
UHF radio,1,75,0.48,4,,9.6
Caméra camera,1,1260,3.25,7,,500
"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", columns=None, units=None):
        options = [("--column", f"{key}={value}") for key, value in (columns or {}).items()]
        options += [("--unit", f"{key}={value}") for key, value in (units or {}).items()]
        (tmp_path / "parts.csv").write_bytes(text.encode(encoding))
        return read_parts(tmp_path / "parts.csv", options)

    return read


def refusal(read, text, **options):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    return str(caught.value)


def only(imported):
    (item,) = imported.items
    return item.fields


def part(folder, name):
    return validate(AnyPart, Library(folder).read(name, PART))


def bill(imported, folder):
    """What a mission would see: each slot, and its part's figures in SI."""
    imported.write(folder)
    parts = (part(folder, item.name) for item in imported.items)
    figures = [each.model_dump(exclude={"source", "description"}) for each in parts]
    return [item.slot for item in imported.items], figures


def test_a_clean_list_gives_parts_and_slots(read):
    battery, panel, radio, camera = read(CLEAN).items
    assert battery.slot == {"part": "battery-pack", "count": 2}
    assert (battery.fields["mass"], battery.fields["capacity"]) == ("335.5 g", "40 Wh")
    assert panel.slot == {"part": "solar-panel-minus-z", "count": 3, "face": "-Z"}
    assert panel.fields["peak_power"] == "8.4 W" and "power" not in panel.fields
    assert radio.fields["power"] == {"idle": "0.48 W", "transmit": "4 W"}
    assert (radio.fields["band"], radio.fields["data_rate"]) == ("UHF", "9.6 kbit/s")
    assert camera.fields["kind"] == "payload" and "cost" not in camera.fields


def test_the_bill_loads_in_a_mission_beside_it(read, tmp_path):
    read(CLEAN).write(tmp_path)
    lines = (tmp_path / "bill_of_materials.yaml").read_text(encoding="utf-8").splitlines()[2:]
    (tmp_path / "mine.yaml").write_text(
        "format: 1\nstart: 2026-01-01\nduration: 1 d\n"
        "satellites: [{name: a, spacecraft: a, orbit: {altitude: 500 km, inclination: 98 deg}}]\n"
        "spacecraft:\n  a:\n    conops: {modes: [{name: on, priority: 1}]}\n"
        + "".join(f"    {line}\n" for line in lines),
        encoding="utf-8",
    )
    spacecraft = load_mission(tmp_path / "mine.yaml").satellites[0].spacecraft
    assert spacecraft.mass_kg == pytest.approx(2 * 0.3355 + 3 * 0.127 + 0.075 + 1.26)


SAVED_OTHERWISE = {
    "semicolons": (CLEAN.replace(",", ";").replace(".", ","), "cp1252"),
    "tabs": (CLEAN.replace(",", "\t").replace("\n", "\r\n\r\n"), "utf-16"),
    "sections": (
        "Power budget,,\nLegend:,TBC,to be confirmed\n\n"
        ",Part name,Quantity,Weight,Standby,Operating power,Capacity,Bit rate\n"
        ",Power\n,Battery pack,2,0.3355 kg,N/A,-,40Whr\n,Solar panel -Z,3,127g,,8.4\u00a0W\n"
        ",Subtotal,,1052 g\n,Comms\n,UHF radio,1,75 g,480 mW,4 W,,9600 bps\n"
        ",Payload\n,Caméra camera,1,1260 g,3.25 W,7 W,,0.5 Mbit/s\n"
        ",TOTAL,,2387 g\n,Margin (20 %),,477 g\n,Allowed,,4 kg\n",
        "utf-8-sig",
    ),
    "three header rows": (
        "Component,Qty,Mass,Power,,Capacity,Data rate\n,,,Idle,Active\n,-,[g],[W],[W],[Wh],kbps\n"
        + CLEAN.partition("\n")[2],
        "utf-8",
    ),
}


@pytest.mark.parametrize("way", SAVED_OTHERWISE)
def test_a_list_as_people_save_it_gives_the_clean_result(read, tmp_path, way):
    imported = read(*SAVED_OTHERWISE[way])
    assert bill(imported, tmp_path / "a") == bill(read(CLEAN), tmp_path / "b")
    assert all("for one unit" in note for note in imported.notes)


def workbook(path, second_table=False):
    book = Workbook()
    book.active.title = "Cover"
    book.active.append(["Mass", "in grams, for one unit"])
    sheet = book.create_sheet("Budget")
    rows = [
        ["Demo power budget"],
        ["Yellow cells are estimates"],
        [],
        ["Subsystem", "Component", "Qty", "Mass (g)", "Power (W)", None, "Capacity", "Data rate"],
        [None, None, None, None, "Idle", "Active"],
        ["Platform"],
        ["Power", "Battery pack", 2, 335.5, None, None, "40 Wh"],
        [None, "Solar panel -Z", 3, 127, None, 8.4],
        ["Comms", "UHF radio", 1, 75, 0.48, 4, None, "9.6 kbit/s"],
        ["Payload", "Caméra camera", 1, 1260, 3.25, 7, None, "500 kbit/s"],
        ["Total", None, None, "=SUMPRODUCT(D7:D10,E7:E10)"],
    ]
    for row in rows:
        sheet.append([None, *row])
    for cells in ("B1:I1", "B4:B5", "C4:C5", "E4:E5", "F4:G4", "B6:I6", "B7:B8", "B11:C11"):
        sheet.merge_cells(cells)
    if second_table:
        book.copy_worksheet(sheet).title = "Old"
    book.save(path)
    return path


def test_a_workbook_with_merged_cells_on_its_second_sheet(read, tmp_path):
    imported = read_parts(workbook(tmp_path / "budget.xlsx"))
    assert bill(imported, tmp_path / "a") == bill(read(CLEAN), tmp_path / "b")
    assert imported.sheet == "Budget"
    assert [(row.line, row.reason) for row in imported.skipped] == [
        (1, "above the header"),
        (2, "above the header"),
        (6, "a section heading"),
        (11, "a total or a margin"),
    ]


def test_two_sheets_of_parts_need_a_choice(tmp_path):
    path = workbook(tmp_path / "budget.xlsx", second_table=True)
    with pytest.raises(InputError, match="'Budget', 'Old'"):
        read_parts(path)
    assert read_parts(path, [("--sheet", "old")]).sheet == "Old"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Part,Mass\nFrame,290\nPanel,44\n", "parts.csv:1: The column 'Mass' is ambiguous"),
        ("Part,Mass (g),Safe (W)\nOBC,90,1\n", "'Safe (W)' is an ambiguous power"),
        ("Part,Mass (g),Imaging\nOBC,90,1 W\n", "'Imaging' is an ambiguous power"),
        ("Part,Mass (g),Weight (kg)\nOBC,90,1\n", "'Mass (g)' and 'Weight (kg)'"),
        ('Part,Power (W)\nRadar,"1,200"\n', "parts.csv:2: Under 'Power (W)', '1,200' is ambig"),
        ("Part,Storage (mb)\nOBC,64\n", "bits or bytes"),
        ("Part,Power (W)\nOBC,3-5\n", "it is a range"),
        ("Part,Mass (W)\nOBC,3\n", "is not a mass"),
        ("Part,Mass (g)\nOBC,heavy\n", "'heavy' is not a mass"),
        ("Part,Mass (g)\nOBC,-3\n", "below zero"),
        ("Part,Mass (g)\nOBC,3,5\n", "3 cells"),
        ("Part,Qty,Mass (g)\nOBC,1.5,3\n", "not a whole number"),
        ("Part,Capacity (mAh)\nBattery,2600\n", "no voltage"),
        ("Part,Mass (g),Power (W)\nOBC,3,1\n,4,2\nGPS,1,1\n", "parts.csv:3: The row has values"),
        ("Code,Mass (g),Power (W)\n17,3,1\n", "--column Code=name"),
        ("Part,Mass (g)\n", "no parts"),
        ("a,b\n1,2\n", "No row looks like the header"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_named_once(read, text, named):
    assert refusal(read, text).count(named) == 1


def test_options_settle_a_column_and_a_unit(read):
    text = "Thing,Mass,Safe (W),Imaging (W),Boost (W)\nCamera,90,1,4,9\n"
    columns = {"thing": "name", "Safe": "idle", "Imaging (W)": "active", "Boost": "ignore"}
    imported = read(text, columns=columns, units={"Mass": "g"})
    assert only(imported)["power"] == {"idle": "1 W", "active": "4 W"}
    assert only(imported)["mass"] == "90 g"
    assert imported.columns["Boost (W)"] is None
    assert "No column is headed 'Mss'" in refusal(read, CLEAN, units={"Mss": "g"})
    assert "Did you mean 'idle'" in refusal(read, CLEAN, columns={"Qty": "idel"})


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("Part,Voltage (V),Current (mA)\nOBC,3.3,100\n", "power", {"active": "0.33 W"}),
        ("Part,Voltage (V),Capacity (mAh)\nBattery,7.4,5000\n", "capacity", "37 Wh"),
        ("Part,Qty,Total mass (g)\nWheel,3,390\n", "mass", "130 g"),
        ("Part,Qty,Unit mass (g),Total mass (g)\nWheel,3,130,390\n", "mass", "130 g"),
        ("Part,Mass (g),Mass with margin (g)\nWheel,130,156\n", "mass", "130 g"),
        ("Part,Mass (g)\n40Whr Battery,<351\n", "capacity", "40 Wh"),
        ("Part,Size (cm)\nOBC,9 x 9.6 x 1\n", "size", ["9 cm", "9.6 cm", "1 cm"]),
        ('Part,Size\nOBC,"[89, 94, 19.5] mm"\n', "size", ["89 mm", "94 mm", "19.5 mm"]),
        ("Part,Power (W),Duty (%)\nHeater,4,25\n", "power", {"active": "1 W", "peak": "4 W"}),
        ("Part,Power (W),Duty (%)\nCamera,4,25\n", "duty_limit", "25 %"),
        ("Part,Average power (W)\nCamera,2\n", "power", {"idle": "2 W", "active": "2 W"}),
        ("Part,Mass (g),Cost (EUR)\nOBC,90,4000\n", "cost", None),
        ("Part,Mass (g),Cost ($)\nOBC,90,TBD\n", "cost", None),
        ("Part,Power (W)\nUHF radio,4\n", "assumed", ["kind", "data_rate"]),
        ("Part,Mass (g)\nGPS antenna,20\n", "kind", "antenna"),
        ("Part,Kind,Mass (g)\nPayload computer,obc,20\n", "kind", "obc"),
        ("Part,Mass (g)\nPayload\nSDR receiver,20\n", "kind", "payload"),
    ],
)
def test_figures_reach_the_right_field(read, text, field, expected):
    assert only(read(text)).get(field) == expected


def test_subtotals_and_a_bare_total_are_not_parts(read):
    text = "Part,Mass (g)\nADCS,160\nWheel,130\nTorquer,30\nPayload,7\nCamera,5\nLens,2\n"
    assert [item.name for item in read(text).items] == ["wheel", "torquer", "camera", "lens"]
    assert len(read("Part,Mass (g),Power (W)\nWheel,130,1\nOBC,30,2\n,160,3\n").items) == 2
    per_section = "Part,Mass (g)\nADCS\nWheel,130\nTotal,130\nPayload\nCamera,5\n"
    assert len(read(per_section).items) == 2


def test_a_total_that_does_not_add_up_is_pointed_out(read):
    (note,) = read("Part,Qty,Unit mass (g)\nWheel,3,130\nTotal,,130\n").notes
    assert "0.39 kg" in note and "0.13 kg" in note


def test_names_stay_inside_the_folder_and_apart(read, tmp_path):
    imported = read('Part,Mass (g)\n../../etc/x,1\nAUX,2\naux,3\n"a: [b] #c",4\n???,5\nCaméra,6\n')
    names = [item.name for item in imported.items]
    assert names == ["etc-x", "part-aux", "part-aux-2", "a-b-c", "part", "camera"]
    imported.write(tmp_path)
    assert part(tmp_path, "a-b-c").description == "a: [b] #c"


def test_nothing_is_written_if_one_file_exists(read, tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    (folder / "bill_of_materials.yaml").write_text("mine", encoding="utf-8")
    with pytest.raises(InputError, match="never overwritten"):
        read(CLEAN).write(folder)
    assert [path.read_text(encoding="utf-8") for path in folder.iterdir()] == ["mine"]


def test_a_write_that_fails_midway_leaves_nothing(read, tmp_path):
    blocker = tmp_path / "out" / "hardware_catalog" / "radio"
    blocker.parent.mkdir(parents=True)
    blocker.touch()
    with pytest.raises(InputError, match="cannot be written"):
        read(CLEAN).write(tmp_path / "out")
    assert list(blocker.parent.iterdir()) == [blocker]
