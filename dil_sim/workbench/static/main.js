// The page as a whole: the toolbar, the shortcuts, and drawing everything when the state changes.

import { button, byId, h, patch, problemNotes } from "./dom.js";
import { discardRefused, redo, undo } from "./editing.js";
import { renderForms } from "./forms.js";
import { makeReport, makeReview } from "./outputs.js";
import { renderPanes } from "./panes.js";
import { renderResults } from "./results.js";
import { lookForOutsideChange, save, saveAs } from "./saving.js";
import { call } from "./server.js";
import { openDropped, openNamed, showStart } from "./start.js";
import { isEdited, notify, onChange, state, update } from "./state.js";
import { renderViews } from "./views.js";
import { pointAtField, renderYaml } from "./yaml.js";

const WATCH_EVERY_MS = 2000;
const hasDialog = () => Boolean(document.querySelector("dialog[open]"));

function renderToolbar() {
  const { file, disk } = state;
  const standing = !file?.version ? "Not saved yet" : disk ? `The file was ${disk}` : isEdited() ? "Unsaved changes" : "Saved";
  document.title = `${isEdited() ? "• " : ""}${file ? `${file.name} · ` : ""}dil-sim workbench`;
  patch(byId("toolbar"), h("span.brand", {}, "dil-sim"), file && [
    h("span.file", {}, h("b", {}, file.name), h("span.saved", { role: "status", class: standing !== "Saved" && "not" }, standing)),
    h("span.tools", {},
      button("", "Undo", undo, { "aria-disabled": !state.history.length, title: "Ctrl+Z" }),
      button("", "Redo", redo, { "aria-disabled": !state.undone.length, title: "Ctrl+Shift+Z" })),
    h("span.tools", {}, button("", "Report", makeReport), button("", "Review…", makeReview)),
    h("span.tools", {}, button("", "Open…", showStart), button("", "Save as…", () => saveAs()), button(".primary", "Save", save, { title: "Ctrl+S" })),
  ]);
  patch(byId("notices"), [...state.notices].map(([id, { grade, content }]) =>
    h("div.notice", { key: id, class: grade }, h("div", {}, content()), button(".remove", "×", () => notify(id), { "aria-label": "Dismiss" }))));
}

onChange(() => {
  renderToolbar();
  if (state.file) for (const render of [renderForms, renderPanes, renderYaml, renderResults, renderViews]) render();
});

addEventListener("keydown", (event) => {
  const { target } = event, key = event.key?.toLowerCase();
  const isTyping = target.matches("input, #forms textarea") && target.value !== target.made?.value;
  if (key === "escape" && target.matches("#forms *")) {
    if (isTyping) target.value = target.made.value ?? ""; else discardRefused();
  }
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !state.file || hasDialog()) return;
  const action = { s: save, ...(!isTyping && { z: event.shiftKey ? redo : undo, y: redo }) }[key];
  if (action) { event.preventDefault(); action(); }
});
addEventListener("beforeunload", (event) => { if (isEdited()) event.preventDefault(); });
addEventListener("focus", lookForOutsideChange);
setInterval(() => document.hidden || lookForOutsideChange(), WATCH_EVERY_MS);
byId("forms").addEventListener("focusin", ({ target }) => target.dataset.path && pointAtField(JSON.parse(target.dataset.path)));

for (const name of ["dragover", "dragleave", "drop"]) {
  addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", name === "dragover");
    if (name === "drop" && !hasDialog()) openDropped(event.dataTransfer.files[0]);
  });
}

const setup = await call("setup");
update({ setup });
if (setup.problems) notify("open", "bad", () => problemNotes(setup.problems));
else {
  // After a reload, the mission that was open comes back, as it was last saved.
  const first = history.state ?? setup.first;
  onChange(() => {
    if (state.file?.version && state.file.name !== history.state?.name) history.replaceState({ kind: "file", name: state.file.name }, "");
  });
  if (first) await openNamed(first);
  if (!state.file) await showStart();
}
