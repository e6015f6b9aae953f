// Writing the report and the design review of the text as it stands.

import { actions, openDialog } from "./dialogs.js";
import { button, h, problemNotes } from "./dom.js";
import { settled } from "./editing.js";
import { address, call } from "./server.js";
import { mission, notify, state } from "./state.js";

const working = new Set();

export const makeReport = () => make("report", {});

export function makeReview() {
  openDialog("small", "Design review", (dialog) => {
    const onsubmit = (event) => {
      event.preventDefault();
      const { phase, life } = Object.fromEntries(new FormData(event.target));
      dialog.close();
      make("review", { phase, life: life.trim() || null });
    };
    return h("form", { onsubmit },
      h("div.body", {},
        h("label.field", {}, h("span.name", {}, "Phase"),
          h("select", { name: "phase", value: "pdr" }, state.setup.phases.map((phase) => h("option", { value: phase }, phase.toUpperCase())))),
        h("label.field", {}, h("span.name", {}, "Mission life"), h("input", { name: "life", placeholder: state.outline?.data.review?.life ?? "e.g. 2 yr", autocomplete: "off" })),
        h("p.note", {}, "It runs the worst cases, which takes longer than one run. You can go on editing meanwhile.")),
      actions(button("", "Cancel", () => dialog.close()), h("button.primary", {}, "Run the review")));
  });
}

async function make(what, options) {
  if (working.has(what)) return;
  working.add(what);
  const stopping = new AbortController();
  notify(what, "none", () => [h("span.spinner"), `Writing the ${what}…`, button(".slim", "Stop", () => stopping.abort())]);
  await settled();
  const sent = mission(), { page, problems } = await call(what, { ...sent, ...options }, stopping.signal);
  working.delete(what);
  if (stopping.signal.aborted) return notify(what);
  if (problems) return notify(what, "bad", () => problemNotes(problems));
  const href = address(page.split("/").map(encodeURIComponent).join("/"));
  notify(what, "good", () => [
    `The ${what} is in ${page}.${sent.text === state.text ? "" : " The design has changed since."}`,
    h("a", { href, target: "_blank", rel: "noreferrer" }, `Open the ${what}`),
  ]);
}
