// Saving, and what happens when the file on disk or the work on the page would be lost.

import { actions, ask, openDialog } from "./dialogs.js";
import { button, h, problemNotes } from "./dom.js";
import { replaceText, runAgain, settled } from "./editing.js";
import { run } from "./runs.js";
import { call } from "./server.js";
import { isEdited, mission, notify, state, update } from "./state.js";

let saving = null;

// Resolves to whether the text was saved.
export function save() {
  return (saving ??= settled().then(saveOver).finally(() => { saving = null; }));
}

async function saveOver() {
  if (!state.file.version) return saveAs();
  const reply = await write(state.file.name, state.file.version);
  if (!reply.problems) return true;
  const content = problemNotes(reply.problems);
  const answers = { copy: "Save under another name…", ...(reply.free_name && { load: "Load the file from disk" }) };
  if (reply.free_name) content.push(h("p.note", {}, "If you load the file from disk, Undo brings your version back."));
  const answer = await ask("Not saved", content, answers);
  if (answer === "load") await reload();
  return answer === "copy" && saveAs(reply.free_name);
}

async function write(name, version) {
  const { text } = mission(), before = state.file.name, reply = await call("save", { name, text, version });
  if (reply.problems) return reply;
  state.notices.delete("disk");
  update({ file: { ...reply, text }, disk: null });
  if (reply.name !== before) run(); // a mission is named after its file
  return reply;
}

export async function saveAs(name = state.file.name) {
  let problems = [];
  await settled();
  const dialog = openDialog("small", "Save as", (dialog) => {
    const onsubmit = async (event) => {
      event.preventDefault();
      ({ problems } = await write(event.target.elements.name.value.trim(), null));
      if (problems) dialog.refresh(); else dialog.close(true);
    };
    return h("form", { onsubmit },
      h("div.body", {},
        h("label.field", {}, h("span.name", {}, "File name"), h("input", { name: "name", value: name, required: true, autofocus: true, autocomplete: "off" })),
        h("p.note", {}, `In ${state.setup.folder}`),
        h("div", { role: "alert" }, problemNotes(problems))),
      actions(button("", "Cancel", () => dialog.close()), h("button.primary", {}, "Save")));
  });
  dialog.node.querySelector("input").select();
  return Boolean(await dialog.closed);
}

async function reload() {
  const file = await call("open", { kind: "file", name: state.file.name });
  if (file.problems) return notify("disk", "bad", () => problemNotes(file.problems));
  Object.assign(state, { file, disk: null });
  replaceText(file.text);
  notify("disk");
}

// Run again if a file that the mission names has changed, and say so if its own file has.
export async function lookForOutsideChange() {
  const { file, inputs } = state;
  if (!file || saving) return;
  const { version, is_outdated: isOutdated, problems } = await call("changes", { name: file.name, inputs });
  if (problems || saving || state.file !== file) return;
  if (isOutdated && state.inputs === inputs && !state.refusal.length) runAgain();
  const disk = !file.version || version === file.version ? null : version ? "changed" : "removed";
  if (disk === state.disk) return;
  state.disk = disk;
  const remedy = () => (version ? button("", "Load the file from disk", reload) : button("", "Save it again…", () => saveAs()));
  notify("disk", "warn", disk && (() => [`${file.name} has been ${disk} outside this page.`, remedy()]));
}

// Resolves to whether the mission on the page may give way to another.
export async function mayLeave() {
  await settled();
  if (!isEdited()) return true;
  const content = h("p", {}, `${state.file.name} has changes that are not saved.`);
  const answer = await ask("Save your changes?", content, { save: "Save", discard: "Discard them" });
  return answer === "discard" || (answer === "save" && save());
}
