// Changing the mission's text, by typing or from a form, and taking changes back.

import { problemNote } from "./dom.js";
import { cancelRun, run } from "./runs.js";
import { call } from "./server.js";
import { notify, state, update } from "./state.js";

const TYPING_PAUSE_MS = 350, MOST_UNDONE = 500;
let queue = Promise.resolve(), pause = null, removals = 0;

export function openMission(file) {
  state.notices.clear();
  Object.assign(state, { file, disk: null, history: [], undone: [], outline: null, result: null, views: undefined, baseline: null });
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

// For when a file that the mission names has changed, or the server was out of reach.
export function runAgain() {
  for (const key of ["result", "views"]) state[key] &&= { ...state[key], text: null };
  outdate(state.text);
  run();
  return readOutline(state.text);
}

// Have the server make one edit. `how` is "value", "typed", "yaml", "part" or "remove".
// If it cannot, what was `typed` stays in its field, and the result is stale until that is settled.
export function edit(path, how, value, typed) {
  const file = state.file.name, seen = removals;
  const refuse = (problems) => update({ refusal: problems.map((problem) => ({ ...problem, line: null, field: path, typed })) });
  return (queue = queue.then(async () => {
    // An item's index is that of the list as it was shown, and may now be another item's.
    if (seen !== removals && path.some(Number.isInteger)) return refuse([{ message: "The list changed before this edit was made.", fix: "Make it again." }]);
    let text, reply;
    do reply = await call("edit", { text: (text = state.text), path, how, value });
    while (text !== state.text && file === state.file.name);
    if (text !== state.text) return;
    if (reply.problems) return refuse(reply.problems);
    if (how === "remove" && Number.isInteger(path.at(-1))) removals += 1;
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

export const discardRefused = () => update({ refusal: [] });
export const undo = () => travel("history", "undone");
export const redo = () => travel("undone", "history");

async function travel(from, to) {
  await queue;
  if (state.refusal.some(({ typed }) => typed)) return discardRefused();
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
  update({ text, problems: [], warnings: [], caveats: [], refusal: [], isRunning: true, progress: null });
}

async function follow(text, known) {
  if (known) Object.assign(state, { outline: known, isUnreadable: false }); else state.epoch += 1;
  outdate(text);
  run();
  if (!known) await readOutline(text);
}

async function readOutline(text) {
  const outline = await call("outline", { text });
  if (text === state.text) update(outline.problems ? { isUnreadable: true } : { outline, isUnreadable: false });
}
