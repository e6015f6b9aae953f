// All that the page knows. The mission's text is the one source of truth; the rest follows from it.

export const state = {
  setup: null, // the folder, the schema and the kinds of review
  file: null, // { name, version, text } as last opened or saved; with no version, it is not on disk
  disk: null, // "changed" or "removed", once the file is no longer that version
  text: "",
  undone: [],
  history: [],
  epoch: 0, // counts the times that the text was replaced from outside the forms
  outline: null, // { data, lines, parts, conops } of the last text that could be read
  isUnreadable: false,
  problems: [],
  warnings: [],
  caveats: [], // why `dil-sim run` might differ
  inputs: {}, // the other files that the last run looked at
  refusal: [], // why the last edit in a form could not be made, with what was `typed` for it
  result: null, // the last good one, with the `text` and `name` that it is of
  views: undefined,
  isRunning: false,
  progress: null,
  baseline: null, // a result
  notices: new Map(),
};

const listeners = [];
export const onChange = (listener) => listeners.push(listener);

export function update(changes = {}) {
  Object.assign(state, changes);
  for (const listener of listeners) listener();
}

export const isCurrent = () => state.result?.text === state.text && state.result.name === state.file.name
  && !state.problems.length && !state.refusal.some(({ typed }) => typed);
export const isEdited = () => Boolean(state.file) && (state.text !== state.file.text || Boolean(state.file.isImported) || state.disk === "removed");
export const mission = () => ({ name: state.file.name, text: state.text });

// Show a line under the toolbar, in place of any with the same id; or with no content, remove it.
export function notify(id, grade, content) {
  if (content) state.notices.set(id, { grade, content }); else state.notices.delete(id);
  update();
}
