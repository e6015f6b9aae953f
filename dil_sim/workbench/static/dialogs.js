// Modal dialogs. The browser keeps the focus inside one, and gives it back when it closes.

import { button, h, patch } from "./dom.js";

// Open a dialog whose content is `view(dialog)`. It has `refresh()`, `close(value)` and `closed`.
export function openDialog(className, title, view) {
  const node = h("dialog", { class: className, "aria-label": title }), cancelled = new AbortController();
  let answer;
  const dialog = {
    signal: cancelled.signal,
    closed: new Promise((resolve) => { node.onclose = () => { node.remove(); cancelled.abort(); resolve(answer); }; }),
    close(value) { answer = value; cancelled.abort(); node.close(); },
    refresh: () => patch(node, h("h2", {}, title), view(dialog), button(".close", "×", () => dialog.close(), { "aria-label": "Close" })),
    node,
  };
  document.body.append(node);
  dialog.refresh();
  node.showModal();
  return dialog;
}

export const actions = (...buttons) => h("div.actions", {}, buttons);

// Ask a question. It resolves to the key of the chosen answer, of which the first is the safest.
export function ask(title, content, answers) {
  return openDialog("small", title, (dialog) => [
    h("div.body", {}, content),
    actions(button("", "Cancel", () => dialog.close()), Object.entries(answers).reverse().map(([key, text], i, all) =>
      button(i === all.length - 1 ? ".primary" : "", text, () => dialog.close(key), { autofocus: i === all.length - 1 }))),
  ]).closed;
}
