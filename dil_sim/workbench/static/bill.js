// A spacecraft's bill of materials as a table, with each slot's own fields beneath its row.

import { button, h, table } from "./dom.js";
import { disclosure, isOpen, mappingFields, removal } from "./groups.js";
import { control, idOf, problemsAt, problemsUnder } from "./inputs.js";
import { addSlot, pickPart } from "./picker.js";
import { asTyped, definition, formsOf, isMapping, mappingForm } from "./schema.js";
import { isCurrent, state } from "./state.js";

const HEADINGS = ["Slot", "Part", "Count", "Mass (kg)", "Power (W)", "Cost (USD)"];
const UNCOUNTED = ["kind", "name", "description", "manufacturer", "source", "assumed", "suits"];

export function billTable(design, spacecraft) {
  const path = ["spacecraft", design, "bill_of_materials"], bill = spacecraft?.bill_of_materials ?? {};
  const headings = [...HEADINGS, h("span.unseen", {}, "Remove")];
  const rows = Object.entries(bill).flatMap(([slot, held]) => slotRows([...path, slot], isMapping(held) ? held : {}));
  return [
    problemsAt(path),
    h("div.bill", { class: !isCurrent() && "outdated" }, table(headings, rows, [0, 0, 1, 1, 1, 1])),
    h("div.foot", {},
      button(".add", "Add part", () => addSlot(path, Object.keys(bill))),
      h("span.note", {}, "Each row is all of its slot, with any contingency. * marks an assumed value.")),
  ];
}

function slotRows(path, held) {
  const [, design, , slot] = path, name = `slot ${idOf(path)}`;
  const line = state.result?.parts.find((part) => part.spacecraft === design && part.slot === slot);
  const isNamed = "part" in held && !isMapping(held.part), part = (isNamed && state.outline.parts[held.part]) || {};
  const kind = held.kind ?? held.part?.kind ?? part.kind ?? line?.kind;
  const assumed = (line?.assumed ?? "").split(", ").map((key) => key.split(".")[0]);
  const figure = (key) => h("td.n.figure", { class: line?.[key] === "unknown" && "note" }, line?.[key], h("span.star", {}, assumed.includes(key) && "*"));
  const open = isOpen(name) || problemsUnder(path).length > 0;
  return [
    h("tr", { key: slot, class: problemsUnder(path).length > 0 && "wrong" },
      h("th", { scope: "row" }, disclosure("", name, slot, false, { title: `The fields of ${slot}` })),
      h("td", {}, button(".part", isNamed ? asTyped(held.part) : `Own ${asTyped(kind ?? "part").replaceAll("_", " ")}`, () => pickPart(path), {
        "aria-label": `Choose the part in ${slot}`, "aria-haspopup": "dialog", title: isNamed && asTyped(held.part),
      })),
      h("td.n", {}, control({ type: "integer", default: 1 }, held.count, [...path, "count"], { "aria-label": `Count of ${slot}`, class: "count" })),
      ["mass", "power", "cost"].map(figure),
      h("td", {}, removal(path, slot))),
    open && h("tr.details", { key: `${slot} fields` }, h("td", { colspan: HEADINGS.length + 1 },
      problemsAt([...path, "count"]), slotFields(path, held, part, kind))),
  ].filter(Boolean);
}

// A catalog part's own values stand as the defaults, which the slot may override.
function slotFields(path, held, part, kind) {
  if (!definition(kind)?.properties || isMapping(held.part)) return mappingFields(definition("slot"), held, path, { without: ["count"] });
  const { properties } = withDefaults(definition(kind), part);
  if (isMapping(part.power)) properties.power = { ...withDefaults(mappingForm(formsOf(properties.power)), part.power), atFirst: Object.keys(part.power) };
  const first = Object.keys(part).filter((key) => !UNCOUNTED.includes(key) && (key === "power" || !isMapping(part[key])));
  return [
    problemsAt([...path, "part"]),
    part.kind && h("p.note", {}, part.description, " The grey values are the part's own. Type over one to change it in this slot."),
    mappingFields({ properties }, held, path, { first, without: ["count", "part"] }),
  ];
}

const withDefaults = (form, values) => ({
  ...form, properties: Object.fromEntries(Object.entries(form.properties).map(([key, schema]) => [key, { ...schema, default: values[key] ?? schema.default }])),
});
