// Reading the mission's JSON Schema: which forms a value may take, and which it has.

import { state } from "./state.js";

const ABBREVIATIONS = /\b(tle|raan|ltan|eirp|soc|rf|adcs|eps|obc|gnss|ra|dec|g over t|conops|f107|ebn0)\b/g;
const SPELLINGS = { "g over t": "G/T", conops: "ConOps", f107: "F10.7", ebn0: "Eb/N0" };

export const definition = (name) => state.setup.schema.definitions[name];
export const isMapping = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
export const isNested = (value) => value !== null && typeof value === "object";
export const isContainer = (form) => form.type === "object" || form.type === "array";

export function labelOf(key) {
  const words = key.replaceAll("_", " ").replace(ABBREVIATIONS, (word) => SPELLINGS[word] ?? word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function formsOf(schema = {}) {
  if (schema.$ref) return formsOf(definition(schema.$ref.split("/").at(-1)));
  return (schema.anyOf ?? schema.allOf)?.flatMap(formsOf) ?? [schema];
}

// Of the forms of mapping, the one that a value's keys fit best.
export function mappingForm(forms, value = {}) {
  const fit = ({ properties = {}, required = [] }) =>
    Object.keys(value).filter((key) => Object.hasOwn(properties, key) && (properties[key].const ?? value[key]) === value[key]).length
    - required.filter((key) => !(key in value)).length / 2;
  return forms.filter((form) => form.type === "object").sort((a, b) => fit(b) - fit(a))[0];
}

// The least that a new item needs, from the schema's own examples.
export function starterOf(schema) {
  const [form] = formsOf(schema);
  if (form.type === "object") return Object.fromEntries((form.required ?? []).map((key) => [key, starterOf(form.properties[key])]));
  if (form.type === "array") return Array.from({ length: form.minItems ?? 0 }, () => starterOf([form.items].flat()[0]));
  return form.const ?? form.examples?.[0] ?? form.enum?.[0] ?? (["integer", "number"].includes(form.type) ? form.minimum ?? 0 : "new");
}

export function unusedName(stem, taken) {
  let name = stem;
  for (let n = 2; taken.includes(name); n += 1) name = `${stem}_${n}`;
  return name;
}

// A value as it is typed into one field. A list's outer brackets are left off.
export function asTyped(value, isInner = false) {
  if (Array.isArray(value)) {
    const items = value.map((item) => asTyped(item, true)).join(", ");
    return isInner ? `[${items}]` : items;
  }
  if (isMapping(value)) return `{${Object.entries(value).map(([key, item]) => `${asTyped(key, true)}: ${asTyped(item, true)}`).join(", ")}}`;
  const needsQuotes = isInner && typeof value === "string" && /^$|^[\s*&!|>%@`'"?]|[,[\]{}#]|: |\s$/.test(value);
  return needsQuotes ? JSON.stringify(value) : String(value ?? (isInner ? "null" : ""));
}
