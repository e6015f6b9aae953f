// The ways to start: a template, a bundled mission, a file, or a spreadsheet.

import { button, byId, h, patch, problemNotes } from "./dom.js";
import { openMission } from "./editing.js";
import { mayLeave } from "./saving.js";
import { call, fileContent } from "./server.js";
import { importSheet } from "./sheets.js";
import { notify, state } from "./state.js";

const showProblems = ({ problems }) => notify("open", "bad", () => problemNotes(problems));

function showBench() {
  [byId("start").hidden, byId("bench").hidden] = [true, false];
  byId("form-tabs").querySelector("[aria-selected=true]").focus();
}

async function begin(file) {
  if (file?.problems) return showProblems(file);
  if (!file || !(await mayLeave())) return;
  openMission(file);
  showBench();
}

export const openNamed = async (start) => begin(await call("open", start));

export async function openDropped(file) {
  const read = await fileContent(file);
  if (read.problems) return showProblems(read);
  if (/\.ya?ml$/i.test(file.name)) return begin(await call("upload", read));
  const imported = await importSheet(read);
  await begin(imported && { ...imported, isImported: true });
}

export async function showStart() {
  const starts = await call("starts");
  if (starts.problems) return showProblems(starts);
  const tiles = (kind, title) => starts[kind].length > 0 && h("section", { key: kind, class: kind },
    h("h2", {}, title),
    h("div.tiles", {}, starts[kind].map(({ name, about }) =>
      button(".tile", [h("b", {}, name), h("span.note", {}, about)], () => openNamed({ kind, name }), { title: about }))));
  const onchange = ({ target }) => {
    if (target.files[0]) openDropped(target.files[0]);
    target.value = "";
  };
  patch(byId("start"), h("div.sheet-of-starts", {},
    h("div.title", {}, h("h1", {}, "Start a mission"), state.file && button("", `Back to ${state.file.name}`, showBench)),
    h("p.note", {}, `Missions are saved in ${state.setup.folder}`),
    tiles("file", "In this folder"),
    tiles("template", "From a template"),
    h("section", { key: "drop" }, h("h2", {}, "From your own file"), h("label.drop", {},
      h("b", {}, "Drop a spreadsheet or a mission file here, or choose one"),
      h("span.note", {}, "A parts list or power budget as xlsx, ods or CSV, or a mission as YAML"),
      h("input.unseen", { type: "file", accept: ".xlsx,.ods,.csv,.tsv,.txt,.yaml,.yml", onchange }))),
    tiles("bundled", "From a bundled mission")));
  [byId("start").hidden, byId("bench").hidden] = [false, true];
  byId("start").querySelector(".tile").focus();
}
