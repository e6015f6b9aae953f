// The verdict, the margins and the findings, and whether they are those of the text as it stands.

import { button, byId, changeNote, h, patch, problemNote, problemNotes, sign, tabList, table } from "./dom.js";
import { discardRefused, runAgain } from "./editing.js";
import { showField } from "./forms.js";
import { showPane } from "./panes.js";
import { pinBaseline } from "./runs.js";
import { isCurrent, state, update } from "./state.js";
import { goToLine } from "./yaml.js";

let chosen = "timeline-pane", isLarge = false;

export function renderResults() {
  const { result, caveats } = state, problems = [...state.refusal, ...state.problems];
  const status = isCurrent() ? "current" : state.isRunning ? "running" : "stale";
  byId("bench").dataset.status = status;
  patch(byId("standing"), statusLine(status), problems.length > 0 && problemList(problems), problemNotes(caveats, "warn"));
  patch(byId("answer"), result ? [verdict(result.verdict), cards(result), findings(result.checks)] : status === "running" && placeholders());
  const count = result ? result.requirements.grades.filter((grade) => grade === "bad").length : 0;
  const tabs = [{ id: "timeline-pane", label: "Timeline" }, { id: "tables", label: "Requirements and margins", badge: count || result?.flags.length, grade: count ? "bad" : "warn" }];
  patch(byId("result-tabs"), result && [
    tabList("Results", tabs, chosen, (id) => { chosen = id; update(); }),
    button(".link.widen", isLarge ? "Show the design" : "Full width", () => { isLarge = !isLarge; update(); }),
  ]);
  if (!result || problems.length) isLarge = false; // an error is put right in the design
  byId("bench").classList.toggle("results-only", isLarge);
  for (const { id } of tabs) byId(id).hidden = id !== chosen;
  patch(byId("tables"), result && details(result));
}

function statusLine(status) {
  const { result, progress, baseline } = state, isPinned = isCurrent() && baseline === result;
  const stage = progress ? `${progress.stage}… ${Math.round(100 * progress.fraction)} %` : "Running…";
  const words = { current: result?.scope, running: stage, stale: result ? "This is the last good result, from before the error." : "There is no result yet." };
  return h("div.status-line", {},
    h("span.status-words", { role: "status" },
      status === "running" && h("span.spinner"), status === "stale" && result && h("span.badge.warn", {}, "Stale"), h("span", {}, words[status])),
    status === "current" && h("span.note.baseline", {}, isPinned ? "This is the baseline" : "Changes are from the baseline"),
    button(".slim", "Run again", runAgain),
    result && button(".slim", "Pin as baseline", pinBaseline, { "aria-disabled": isPinned || status !== "current" }));
}

function problemList(problems) {
  const places = (problem, { line, field } = problem) => [
    field?.length > 0 && button(".link", "Field", () => showField(field)),
    line && button(".link", `Line ${line}`, () => { showPane("yaml"); goToLine(line); }),
    state.refusal.includes(problem) && button(".link", "Discard the edit", discardRefused),
  ];
  return h("div.errors", { role: "alert" },
    problems.map((problem) => h("div.error", {}, problemNote(problem), places(problem))));
}

const verdict = ({ grade, answer, limit }) => h("div.verdict", { class: grade, "aria-live": "polite" },
  sign(grade), h("div", {}, h("p.answer", {}, `${answer}.`), h("p.limit", {}, limit)));

function cards(result) {
  const hasChanges = result.baseline === state.baseline; // or else they are from an earlier baseline
  return h("div.cards", {}, [...result.margins, ...result.totals].map((each) =>
    h("div.card", { key: each.metric, class: each.grade ?? "plain", title: each.basis, "data-metric": each.metric, "data-value": JSON.stringify(each.value) },
      h("span.label", {}, each.label),
      h("span.value", { class: each.text.length > 12 && "long" }, each.text),
      hasChanges && changeNote(each))));
}

const placeholders = () => [h("div.verdict.pending"), h("div.cards", {}, Array.from({ length: 10 }, () => h("div.card.pending")))];

const findings = ({ rows, grades }) => rows.length > 0 && h("ul.findings", { "aria-label": "Design checks" },
  rows.map(([rule, status, message, fix], i) => h("li", { class: grades[i] || "none" },
    h("span.badge", {}, status), h("span", {}, h("b", {}, rule), " ", message, " ", h("span.fix", {}, fix)))));

function details({ requirements, margins, checks, flags }) {
  const { headings, rows, grades, numeric } = requirements;
  const graded = rows.map((row, i) => row.map((cell, k) => (k === 1 ? h("b.graded", { class: grades[i] }, cell) : cell)));
  return [
    rows.length ? table(headings, graded, numeric) : h("p.note", {}, "The mission states no requirements."),
    flags.length > 0 && [h("h3", {}, "Warnings"), h("ul.flags", {}, flags.map((flag) => h("li", {}, flag)))],
    h("h3", {}, "Margins"),
    table(["Margin", "Value", "Basis"], margins.map(({ label, text, basis }) => [label, text, basis]), [0, 1]),
    h("p.note", {}, !checks.rows.length && "No design check has a finding. ", checks.note),
  ];
}
