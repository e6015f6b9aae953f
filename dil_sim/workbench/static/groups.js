// Forms for mappings and lists of any depth, made from the schema.

import { button, h } from "./dom.js";
import { edit } from "./editing.js";
import { control, field, idOf, problemsAt, problemsUnder } from "./inputs.js";
import { asTyped, formsOf, isMapping, isNested, labelOf, mappingForm, starterOf, unusedName } from "./schema.js";
import { update } from "./state.js";

const OPEN_ITEMS = 2, ITEMS_A_PAGE = 50;
const toggled = new Map(); // what the user has opened or closed, by name

export const isOpen = (name, atFirst = false) => toggled.get(name) ?? atFirst;
export const setOpen = (name, open) => { toggled.set(name, open); update(); };

export function disclosure(selector, name, content, atFirst = false, more = {}) {
  const open = isOpen(name, atFirst);
  return button(`.disclosure${selector}`, content, () => setOpen(name, !open), { "aria-expanded": open, ...more });
}

// Focus moves to the pane first, or it would be lost with the button. The second click of a
// double-click would land on the next item's button.
export function removal(path, name) {
  const remove = ({ target, detail }) => {
    if (detail > 1) return;
    target.closest("#forms").focus({ preventScroll: true });
    edit(path, "remove");
  };
  return button(".remove", "×", remove, { "aria-label": `Remove ${name}`, title: `Remove ${name}` });
}

// The fields of a mapping: those that are set, required or `first`, and on request all the rest.
export function mappingFields(form, value, path, { first = [], without = [] } = {}) {
  const given = isMapping(value) ? value : {}, known = form?.properties ?? {}, name = `more ${idOf(path)}`;
  const keys = [...new Set([...first, ...Object.keys(known), ...Object.keys(given)])].filter((key) => !without.includes(key));
  const isMain = (key) => Object.hasOwn(given, key) || first.includes(key) || form?.required?.includes(key);
  const others = keys.filter((key) => !isMain(key)), isEmpty = others.length === keys.length;
  const schemaOf = (key) => (Object.hasOwn(known, key) ? known[key] : form?.additionalProperties || {});
  const shown = keys.filter((key) => isMain(key) || isOpen(name, isEmpty));
  return [
    problemsAt(path),
    h("div.fields", {}, shown.map((key) => member(key, schemaOf(key), given[key], [...path, key]))),
    others.length > 0 && disclosure(".link", name, isOpen(name, isEmpty) ? "Fewer fields" : `${others.length} more field${others.length > 1 ? "s" : ""}`, isEmpty),
    isMapping(form?.additionalProperties) && newKey(form.additionalProperties, path),
  ];
}

function newKey(schema, path) {
  const onchange = ({ target }) => {
    if (target.value.trim()) edit([...path, target.value.trim()], "value", starterOf(schema));
    target.value = "";
  };
  return h("input.new-key", { placeholder: "Add by name…", "aria-label": `Add to ${labelOf(String(path.at(-1)))} by name`, onchange });
}

function member(key, schema, value, path) {
  const forms = formsOf(schema), items = forms.find((form) => form.type === "array")?.items;
  const holdsMappings = Array.isArray(value) ? value.some(isMapping) : value == null && formsOf(items)[0].type === "object";
  if (!holdsMappings && !isMapping(value) && !(value == null && forms[0].type === "object")) return field(key, schema, value, path);
  const name = `group ${idOf(path)}`, atFirst = (value ?? schema.atFirst) != null && (!holdsMappings || value?.length <= OPEN_ITEMS);
  const content = () => (holdsMappings ? itemCards(items, value, path) : mappingFields(mappingForm(forms, value ?? {}), value, path, { first: schema.atFirst }));
  return h("div.group", { key, role: "group", "aria-label": labelOf(key) },
    h("div.heading", {},
      disclosure("", name, labelOf(key), atFirst),
      h("span.note", {}, (schema.description ?? "").replaceAll("`", "")),
      value != null && removal(path, labelOf(key))),
    (isOpen(name, atFirst) || problemsUnder(path).length > 0) && content());
}

// A card for each item of a list. `view(item, path)` may stand in for an item's plain fields.
export function itemCards(schema, value, path, { noun = "item", starter = {}, view, ...options } = {}) {
  const items = Array.isArray(value) ? value : [], forms = formsOf(schema), all = `all ${idOf(path)}`;
  const card = (item, index) => {
    const own = [...path, index], name = `item ${idOf(own)}`, atFirst = items.length <= OPEN_ITEMS, isWrong = problemsUnder(own).length > 0;
    if (!isMapping(item)) return itemRow(schema, item, own, `${labelOf(noun)} ${index + 1}`);
    const title = asTyped(item.name ?? item.network ?? item.file ?? `${labelOf(noun)} ${index + 1}`), open = isOpen(name, atFirst);
    return h("div.item", { key: index, role: "group", "aria-label": title, class: isWrong && "wrong" },
      h("div.heading", {}, disclosure("", name, [h("b", {}, title), !open && h("span.note", {}, gist(item))], atFirst), removal(own, title)),
      (open || isWrong) && h("div.content", {}, view ? view(item, own) : mappingFields(mappingForm(forms, item), item, own, options)));
  };
  const add = async () => {
    const item = { ...starter, ...starterOf(forms.find((form) => form.type === "object")), ...starter }, own = [...path, items.length];
    if ("name" in item) item.name = unusedName(`new_${noun}`, items.map((each) => each?.name));
    toggled.set(`item ${idOf(own)}`, true).set(all, true);
    await edit(own, "value", item);
    focusUnder(own);
  };
  return [
    problemsAt(path),
    items.slice(0, isOpen(all) ? undefined : ITEMS_A_PAGE).map(card),
    items.length > ITEMS_A_PAGE && disclosure(".link", all, `All ${items.length}`),
    button(".add", `Add ${noun}`, add),
  ];
}

export function itemRow(schema, item, path, label, ...more) {
  return h("div.line", { key: path.at(-1) },
    h("div.entry", {}, control(schema, item, path, { "aria-label": label }), more, removal(path, label)),
    problemsAt(path, true));
}

export function focusUnder(path) {
  const start = idOf(path).slice(0, -1);
  const input = [...document.querySelectorAll("#forms [data-path]")].find((node) => node.dataset.path.startsWith(start));
  input?.focus();
  input?.select?.();
}

function gist(item) {
  const facts = Object.entries(item).filter(([key, value]) => !["name", "description", "source"].includes(key) && !isNested(value));
  return facts.map(([key, value]) => `${labelOf(key).toLowerCase()} ${asTyped(value)}`).join(" · ");
}
