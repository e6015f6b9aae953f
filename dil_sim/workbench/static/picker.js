// Choosing a part: those that fit a slot, each with what it would do, and any for a new slot.

import { actions, openDialog } from "./dialogs.js";
import { button, changeNote, h, problemNotes, sign, table } from "./dom.js";
import { edit, settled } from "./editing.js";
import { labelOf, unusedName } from "./schema.js";
import { call, replies } from "./server.js";
import { mission } from "./state.js";

export async function pickPart(path) {
  const [, design, , slot] = path, found = {};
  const dialog = openDialog("picker", `Parts that fit ${slot}`, (dialog) => pickerView(found, (name) => {
    dialog.close();
    edit(path, "part", name);
  }));
  await settled();
  for await (const reply of replies("candidates", { ...mission(), design, slot }, dialog.signal)) {
    if (reply.effect) found.parts[reply.number].effect = reply.effect; else Object.assign(found, reply);
    dialog.refresh();
    if (reply.parts) dialog.node.querySelector(".choose")?.focus();
  }
}

function pickerView({ parts, columns, left_out: leftOut, problems }, choose) {
  const notes = problems && problemNotes(problems);
  if (!parts) return h("div.body", {}, notes ?? h("p.note", {}, h("span.spinner"), "Finding the parts that fit…"));
  const done = parts.filter((part) => part.effect).length, others = Object.entries(leftOut);
  const onkeydown = (event) => {
    const step = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    if (step) { event.preventDefault(); event.target.closest("tr")[step]?.querySelector(".choose").focus(); }
  };
  return [
    h("div.body", {}, notes,
      h("div.candidates", { onkeydown }, table(["Part", ...columns, "The design"], parts.map((part) => candidateRow(part, columns, choose)), [0, 1, 1, 1, 1])),
      others.length > 0 && h("details", {}, h("summary", {}, `${others.length} left out`),
        table(["Part", "Why"], others.map(([name, why]) => [button(".link", name, () => choose(name), { title: "Fit it all the same" }), why])))),
    h("p.note.footer", { role: "status" },
      done < parts.length && !problems && [h("span.spinner"), `${done} of ${parts.length} run. `],
      "Each row is the whole design with that part, and its change from the present one. * marks an assumed value."),
  ];
}

function candidateRow({ name, is_fitted: isFitted, about, figures, assumed, effect }, columns, choose) {
  const cell = (each) => h("td.n", { "data-metric": each?.metric, "data-value": each?.value },
    each ? [h("span.value", {}, each.text, each.is_assumed && "*"), changeNote(each)] : !effect && h("span.pending"));
  return h("tr", { key: name, class: isFitted && "fitted", "data-grade": effect?.grade, onclick: () => choose(name) },
    h("th", { scope: "row", title: about },
      h("button.choose", { type: "button" }, name), isFitted && h("span.badge", {}, "fitted"),
      h("span.note", {}, figures),
      assumed?.length > 0 && h("span.assumed", {}, `* Assumed: ${assumed.map(labelOf).join(", ")}`)),
    columns.map((_, i) => cell(effect?.cells[i])),
    h("td.standing", { class: effect?.grade }, effect && h("div", {}, sign(effect.grade), h("span", {}, effect.standing))));
}

export async function addSlot(path, taken) {
  const { kinds = {}, problems } = await call("catalog");
  let kind = "payload", clash = null;
  const dialog = openDialog("small", "Add part", (dialog) => {
    const onsubmit = (event) => {
      event.preventDefault();
      const { slot, part } = Object.fromEntries(new FormData(event.target));
      clash = taken.includes(slot.trim()) && { message: `There is already a slot named ${slot.trim()}.`, fix: "Give another name." };
      if (clash) return dialog.refresh();
      dialog.close();
      edit([...path, slot.trim()], "value", part);
    };
    const labelled = (text, input) => h("label.field", {}, h("span.name", {}, text), input);
    const onchange = ({ target }) => { kind = target.value; dialog.refresh(); };
    return h("form", { onsubmit },
      h("div.body", {},
        labelled("Kind", h("select", { value: kind, onchange }, [...new Set(Object.values(kinds))].sort().map((each) => h("option", { value: each }, labelOf(each))))),
        labelled("Part", h("select", { name: "part", key: kind }, Object.keys(kinds).filter((name) => kinds[name] === kind).map((name) => h("option", {}, name)))),
        labelled("Slot name", h("input", { name: "slot", value: unusedName(kind, taken), required: true, autocomplete: "off" })),
        problemNotes([...(problems ?? []), clash].filter(Boolean))),
      actions(button("", "Cancel", () => dialog.close()), h("button.primary", {}, "Add")));
  });
  return dialog.closed;
}
