// The control for one value, and the errors that belong at it.

import { h, problemNote } from "./dom.js";
import { edit } from "./editing.js";
import { asTyped, formsOf, isContainer, isNested, labelOf } from "./schema.js";
import { state } from "./state.js";

export const idOf = (path) => JSON.stringify(path);
export const isUnder = (path, prefix) => Boolean(path) && prefix.every((step, i) => path[i] === step);

const allProblems = () => [...state.refusal, ...state.problems];
export const problemsUnder = (path) => allProblems().filter(({ field }) => isUnder(field, path));

// The problems at a path. With `isLeaf`, also those inside it, which have no field of their own.
export function problemsAt(path, isLeaf = false) {
  const own = ({ field }) => isUnder(field, path) && (isLeaf || field.length === path.length);
  const notes = [...allProblems().filter(own).map((each) => problemNote(each)), ...state.warnings.filter(own).map((each) => problemNote(each, "warn"))];
  return notes.length ? h("div.problems", { id: `problems${encodeURIComponent(idOf(path))}` }, notes) : null;
}

const hasLines = (path, value) => path.at(-1) === "tle" || (typeof value === "string" && value.trim().includes("\n"));

export function control(schema, value, path, more = {}) {
  const forms = formsOf(schema), list = forms.find((form) => form.type === "array");
  const isList = Array.isArray(value) || Boolean(list && (value == null || forms.every(isContainer)));
  const scalars = forms.filter((form) => !isContainer(form) && form.type !== "null");
  const choices = scalars.flatMap((form) => form.enum ?? form.const ?? (form.type === "boolean" ? [true, false] : [])).map(String);
  const isClosed = !isList && scalars.length > 0 && scalars.every((form) => form.enum || form.const || form.type === "boolean");
  const isWrong = problemsUnder(path).length > 0, fallback = asTyped(schema.default);
  const shown = state.refusal.find(({ field }) => idOf(field) === idOf(path))?.typed ?? asTyped(value);
  const onchange = ({ target }) => {
    const typed = target.value.trim(), send = (how, meant) => edit(path, how, meant, typed);
    if (!typed) edit(path, "remove");
    else if (isList) send("yaml", typed.startsWith("[") && !Array.isArray(value?.[0]) && !/,\s*\[/.test(typed) ? typed : `[${typed}]`);
    else if (isNested(value) || (typed.startsWith("{") && forms.some(isContainer))) send("yaml", typed);
    else send(scalars[0]?.title === "text" ? "value" : "typed", typed);
  };
  const shared = {
    value: shown, epoch: state.epoch, onchange, "data-path": idOf(path), "aria-invalid": isWrong || null,
    "aria-describedby": isWrong ? `problems${encodeURIComponent(idOf(path))}` : null, ...more,
  };
  if (isClosed) {
    const options = [...new Set([...choices, shown])].filter(Boolean).map((choice) => h("option", { key: choice }, choice));
    return h("select", { class: !shown && "unset", ...shared }, h("option", { key: "", value: "" }, fallback && `${fallback} (default)`), options);
  }
  if (hasLines(path, value)) {
    const onchange = ({ target }) => edit(path, target.value.trim() ? "value" : "remove", Array.isArray(value) ? target.value.trim().split("\n") : target.value.trim());
    return h("textarea", { rows: 3, spellcheck: "false", ...shared, value: [value ?? ""].flat().join("\n"), onchange });
  }
  const example = forms[0].examples?.[0], described = schema.description?.match(/Default: (.*?)\.?$/)?.[1].replaceAll("`", "");
  return h("input", { placeholder: fallback || described || (example ? `e.g. ${example}` : ""), autocomplete: "off", spellcheck: "false", ...shared });
}

export function field(key, schema, value, path) {
  const about = (schema.description ?? "").replaceAll("`", ""), notes = problemsAt(path, true);
  const length = asTyped(value ?? schema.default).length, isWide = length > 34 || hasLines(path, value) || notes || ["a condition", "text"].includes(schema.title);
  return h("div.cell", { key, class: isWide ? "wide" : length > 15 && "double" },
    h("label.field", { title: about }, h("span.name", {}, labelOf(key)), control(schema, value, path)),
    notes);
}
