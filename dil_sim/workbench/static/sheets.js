// Importing a spreadsheet: its columns to pick by eye, the importer's questions, and what it reads.

import { actions, openDialog } from "./dialogs.js";
import { button, h, problemNote, table } from "./dom.js";
import { labelOf } from "./schema.js";
import { call } from "./server.js";

// Resolves to the new mission, unless the user gives up. `file` is { name, content }.
export function importSheet(file) {
  const answers = []; // each is a list of the options of `catalog import`
  let reading = null, asking = null;
  async function read() {
    asking?.abort();
    const own = (asking = new AbortController());
    dialog.refresh();
    const reply = await call("import", { ...file, options: answers.flat() }, AbortSignal.any([own.signal, dialog.signal]));
    if (own.signal.aborted) return;
    [reading, asking] = [reply, null];
    dialog.refresh();
  }
  const answer = (options) => { answers.push(options); read(); };
  const dialog = openDialog("importer", `Import ${file.name}`, (dialog) => [
    h("div.body", { "aria-busy": Boolean(asking) }, reading ? readingView(reading, answer, answers.length) : h("p.note", {}, h("span.spinner"), "Reading…")),
    actions(
      answers.length > 0 && button(".first", "Take back the last choice", () => { answers.pop(); read(); }),
      button("", "Cancel", () => dialog.close(), { key: "cancel" }),
      button(".primary", "Create the mission", () => dialog.close(reading.mission), { disabled: Boolean(asking) || !reading?.mission })),
  ]);
  read();
  return dialog.closed;
}

function readingView(reading, answer, epoch) {
  const { problems = [], needed = [], optional = [], tables = [], parts, skipped, notes, placeholders } = reading;
  return [
    [...problems, ...needed].map((each) => question(each, "bad", answer)),
    tables.map((each) => preview(each, reading, answer, epoch)),
    optional.map((each) => question(each, "warn", answer)),
    parts && [
      h("h3", {}, "Parts as they are read ", h("span.note", {}, "* marks a guess or a placeholder")),
      table(["Line", "Part", "Kind", "Count", "Read as"], parts),
      skipped.length > 0 && [h("h3", {}, "Rows that are skipped"), table(["Line", "Skipped as", "Text"], skipped)],
      notes.length > 0 && [h("h3", {}, "Check these"), h("ul.flags", {}, notes.map((note) => h("li", {}, note)))],
      h("p.note", {}, `Placeholders in the mission: ${placeholders.join(", ")}.`),
    ],
  ];
}

function preview({ place, columns, rows, more }, { fields, quantities }, answer, epoch) {
  const heading = ({ key, letter, heading, field, mode, unit }) => {
    const value = mode ? "mode" : fields.includes(field) ? field : field ? "" : "ignore";
    const choose = (flag) => ({ target }) => target.value.trim() && answer([[flag, `${key}=${target.value.trim()}`]]);
    return h("div.column", { class: value === "ignore" && "ignored" },
      h("span", {}, h("span.note", {}, letter), " ", heading),
      h("select", { value, epoch, onchange: choose("--column"), "aria-label": `Field of column ${letter}` },
        value === "" && h("option", { key: "", value: "" }, "Choose…"), fields.map((each) => h("option", { key: each, value: each }, labelOf(each)))),
      h("input", { value: unit, epoch, disabled: !quantities.includes(value), placeholder: "unit", onchange: choose("--unit"), "aria-label": `Unit of column ${letter}` }));
  };
  return h("section.sheet", { key: place },
    h("h3", {}, `Table ${place} `, h("span.note", {}, "Say what each column holds")),
    h("div.scroll", {}, table(columns.map(heading), rows)),
    more > 0 && h("p.note", {}, `and ${more} more rows`));
}

function question({ answers = [], is_open: isOpen, ...problem }, grade, answer) {
  const isExample = isOpen && answers.length === 1;
  const own = ({ target }) => target.value.trim() && answer(answers[0].options.map(([flag, text]) => [flag, text.replace(/[^=]*$/, () => target.value.trim())]));
  return h("div.question", { key: problem.message },
    problemNote(problem, grade),
    answers.length > 0 && h("div.answers", {},
      !isExample && answers.map(({ meaning, options }) => button(".slim", meaning, () => answer(options))),
      isOpen && h("input", { placeholder: isExample ? `e.g. ${answers[0].options[0][1].split("=").at(-1)}` : "or your own value", "aria-label": problem.message, onchange: own })));
}
