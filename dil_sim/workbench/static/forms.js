// The tabs of forms: which piece of the mission each shows, and which tab a value is on.

import { billTable } from "./bill.js";
import { button, byId, h, patch, tabList } from "./dom.js";
import { edit } from "./editing.js";
import { disclosure, focusUnder, isOpen, itemCards, itemRow, mappingFields } from "./groups.js";
import { idOf, problemsAt, problemsUnder } from "./inputs.js";
import { definition, formsOf, isMapping, starterOf } from "./schema.js";
import { isCurrent, state, update } from "./state.js";

const TABS = {
  Parts: (data) => eachDesign(data, billTable),
  Orbit: orbits,
  Stations: (data) => places(data, "ground_stations", "station", { first: ["name", "latitude", "longitude", "min_elevation"], starter: { name: "", latitude: 0, longitude: 0, min_elevation: "10 deg" } }),
  Targets: (data) => places(data, "targets", "target", { first: ["name", "latitude", "longitude", "radius"], starter: { name: "", latitude: 0, longitude: 0, radius: "500 km" } }),
  Modes: (data) => eachDesign(data, modes),
  Requirements: requirements,
  Mission: theRest,
};
const TOP_KEYS = { satellites: "Orbit", ground_stations: "Stations", targets: "Targets", requirements: "Requirements" };
const DESIGN_KEYS = { bill_of_materials: "Parts", conops: "Modes" };
let chosen = "Parts";

const top = (key) => state.setup.schema.properties[key];
const itemsOf = (schema) => formsOf(schema).find((form) => form.type === "array").items;
const designsOf = (data) => Object.entries(isMapping(data.spacecraft) ? data.spacecraft : {});
const tabOf = (path) => (path[0] === "spacecraft" ? DESIGN_KEYS[path[2]] : TOP_KEYS[path[0]]) ?? "Mission";

export function showField(path) {
  chosen = tabOf(path);
  update();
  for (let depth = 1; depth <= path.length; depth += 1) focusUnder(path.slice(0, depth));
}

export function renderForms() {
  const wrong = problemsUnder([]).map(({ field }) => tabOf(field));
  const tabs = Object.keys(TABS).map((id) => ({ id, label: id, badge: wrong.filter((tab) => tab === id).length, grade: "bad" }));
  patch(byId("form-tabs"), tabList("Forms", tabs, chosen, (id) => { chosen = id; update(); byId("forms").scrollTop = 0; }));
  Object.assign(byId("forms"), { ariaLabel: chosen, tabIndex: -1 });
  patch(byId("forms"),
    state.isUnreadable && h("p.problem.warn", {}, "The forms wait until the YAML can be read."),
    state.outline && h("div.form", { key: chosen, inert: state.isUnreadable }, TABS[chosen](state.outline.data)));
}

function eachDesign(data, view) {
  const designs = designsOf(data);
  return designs.map(([name, spacecraft]) => h("section", { key: name }, designs.length > 1 && h("h3", {}, name), view(name, spacecraft)));
}

function orbits(data) {
  const view = (entry, path) => {
    const isElements = !["tle", "file", "position"].some((key) => entry.orbit?.[key]), rest = `satellite ${idOf(path)}`;
    const isShown = isOpen(rest) || problemsUnder(path).some(({ field }) => field[2] !== "orbit");
    return [
      h("div", { key: "orbit" }, mappingFields(definition("orbit"), entry.orbit, [...path, "orbit"], {
        first: isElements ? ["altitude", "inclination", "sun_synchronous", "ltan", "raan", "eccentricity"] : [],
      })),
      h("div.group", {}, h("div.heading", {}, disclosure("", rest, "Satellite"), h("span.note", {}, "Its name, design, constellation, commands and faults.")),
        isShown && mappingFields(definition("satellite_entry"), entry, path, { without: ["orbit"] })),
    ];
  };
  const { orbit = {}, spacecraft = designsOf(data)[0]?.[0] } = data.satellites?.[0] ?? {};
  return itemCards(top("satellites").items, data.satellites, ["satellites"], { noun: "satellite", starter: { name: "", spacecraft, orbit }, view });
}

function places(data, key, noun, { first, starter }) {
  const view = (place, path) => {
    const source = ["network", "file"].find((each) => each in place), form = definition(source ? `${noun}_${source}` : noun);
    return mappingFields(form, place, path, { first: source ? [] : place.polygon ? ["name"] : first });
  };
  return itemCards(itemsOf(top(key)), data[key], [key], { noun, starter, view });
}

function modes(design, spacecraft) {
  const path = ["spacecraft", design, "conops"], conops = spacecraft?.conops, named = state.outline.conops[design];
  if (typeof conops === "string") return [problemsAt(path, true), h("p.note", {}, "Name a ConOps, or write its modes, in the YAML.")];
  const { properties } = definition("conops"), priorities = [conops?.modes].flat().map((mode) => Number(mode?.priority) || 0);
  return [
    named && h("p.note", {}, `These are the modes of the ConOps “${named}”. An edit copies them into this mission, and leaves that file as it is.`),
    itemCards(properties.modes.items, conops?.modes, [...path, "modes"], {
      noun: "mode", first: ["name", "priority", "pointing", "tasks", "enter", "exit"], starter: { name: "", priority: Math.max(...priorities) + 1 },
    }),
    h("div.after", {}, mappingFields(definition("conops"), conops, path, { first: ["activities"], without: ["modes", "format", "name", "description", "source"] })),
  ];
}

function requirements(data) {
  const items = Array.isArray(data.requirements) ? data.requirements : [], { items: schema } = top("requirements");
  const { rows = [], grades } = isCurrent() ? state.result.requirements : {};
  const status = (text) => {
    const i = rows.findIndex((row) => row[0] === text);
    return h("span.status", { class: grades?.[i] }, i >= 0 && [h("b", {}, rows[i][1]), h("span", {}, rows[i][2])]);
  };
  const add = async () => {
    await edit(["requirements", items.length], "value", starterOf(schema));
    focusUnder(["requirements", items.length]);
  };
  return [
    problemsAt(["requirements"]),
    items.map((text, i) => itemRow(schema, text, ["requirements", i], `Requirement ${i + 1}`, status(text))),
    button(".add", "Add requirement", add),
  ];
}

function theRest(data) {
  const without = [...Object.keys(TOP_KEYS), "spacecraft", "format", "files"];
  return [
    h("section", {}, mappingFields(state.setup.schema, data, [], { first: ["name", "start", "duration", "age", "unstated"], without })),
    designsOf(data).map(([name, spacecraft]) => h("section", { key: `spacecraft ${name}` },
      h("h3", {}, `Spacecraft ${name}`),
      mappingFields(definition("spacecraft"), spacecraft, ["spacecraft", name], { first: ["mass", "size"], without: Object.keys(DESIGN_KEYS) }))),
  ];
}
