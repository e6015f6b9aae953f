// Changing the mission's text, by typing or from a form, and taking changes back.

import { problemNote } from "./dom.js";
import { cancelRun, run } from "./runs.js";
import { call } from "./server.js";
import { notify, state, update } from "./state.js";

const TYPING_PAUSE_MS = 350, MOST_UNDONE = 500;
let queue = Promise.resolve(), pause = null;

export function openMission(file) {
  state.notices.clear();
  Object.assign(state, { file, history: [], undone: [], outline: null, result: null, views: undefined, baseline: null });
  follow(file.text);
}

// Take a new text as one step that can be undone.
export function replaceText(text, outline) {
  if (text === state.text) return;
  remember();
  follow(text, outline);
}

// Keystrokes with no pause between them are one step, and one run.
export function typeText(text) {
  if (pause === null) remember();
  outdate(text);
  pause = setTimeout(() => follow(text), TYPING_PAUSE_MS);
}

// Have the server make one edit. `how` is "value", "typed", "yaml", "part" or "remove".
export function edit(path, how, value) {
  const file = state.file.name;
  return (queue = queue.then(async () => {
    let text, reply;
    do reply = await call("edit", { text: (text = state.text), path, how, value });
    while (text !== state.text && file === state.file.name);
    if (text !== state.text) return;
    if (reply.problems) return update({ refusal: reply.problems.map((problem) => ({ ...problem, line: null, field: path })) });
    replaceText(reply.text, reply.outline);
    state.refusal = [];
    notify("edit", "warn", reply.warnings.length ? () => reply.warnings.map(({ message }) => problemNote({ message }, "")) : null);
  }));
}

// Resolves once the text holds all that has been entered, even in a field that still has the focus.
export function settled() {
  const field = document.activeElement;
  if (field?.matches("#forms :is(input, textarea)")) { field.blur(); field.focus(); }
  return queue;
}

export const undo = () => travel("history", "undone");
export const redo = () => travel("undone", "history");

async function travel(from, to) {
  await queue;
  if (!state[from].length) return;
  state[to].push(state.text);
  state.notices.delete("edit");
  follow(state[from].pop());
}

function remember() {
  state.history = [...state.history.slice(-MOST_UNDONE), state.text];
  state.undone = [];
}

function outdate(text) {
  clearTimeout(pause);
  pause = null;
  cancelRun();
  update({ text, problems: [], warnings: [], refusal: [], isRunning: true, progress: null });
}

async function follow(text, known) {
  if (known) Object.assign(state, { outline: known, isUnreadable: false }); else state.epoch += 1;
  outdate(text);
  run();
  if (known) return;
  const outline = await call("outline", { text });
  if (text === state.text) update(outline.problems ? { isUnreadable: true } : { outline, isUnreadable: false });
}
