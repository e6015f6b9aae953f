// The YAML pane: a plain text area, over a copy of its lines that has the colours and the marks.

import { byId, h } from "./dom.js";
import { typeText } from "./editing.js";
import { isUnder } from "./inputs.js";
import { state } from "./state.js";

const area = byId("yaml-text"), backdrop = byId("yaml-lines"), scroller = byId("yaml-scroll");
const TOKENS = /("(?:[^"\\]|\\.)*"|(?<=^|\s)#.*|(?<=^|[\s{,])[\w.+-]+:(?=\s|$))/;
let drawn = [], pointed = null, wasHidden = false;

area.oninput = () => typeText(area.value);
area.onscroll = () => area.scrollTo(0, 0); // it is as large as its text, and its parent scrolls
area.onkeydown = (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  const line = area.value.slice(0, area.selectionStart).split("\n").at(-1);
  document.execCommand("insertText", false, `\n${line.match(/^ */)[0]}`);
};

function lineNode(text) {
  const pieces = text.length > 2000 ? [text] : text.split(TOKENS);
  return h("div", {}, pieces.map((piece, i) => (i % 2 ? h("span", { class: { "#": "comment", '"': "" }[piece[0]] ?? "key" }, piece) : piece)));
}

export function renderYaml() {
  const lines = state.text.split("\n");
  let head = 0, tail = 0;
  while (head < Math.min(lines.length, drawn.length) && lines[head] === drawn[head]) head += 1;
  while (head + tail < Math.min(lines.length, drawn.length) && lines.at(-1 - tail) === drawn.at(-1 - tail)) tail += 1;
  const fresh = document.createDocumentFragment(), isRewritten = area.value !== state.text;
  for (const text of lines.slice(head, lines.length - tail)) fresh.append(lineNode(text));
  for (const node of [...backdrop.children].slice(head, drawn.length - tail)) node.remove();
  backdrop.insertBefore(fresh, backdrop.children[head] ?? null);
  drawn = lines;
  if (isRewritten) {
    area.value = state.text;
    placeCaret(head + 1);
    pointAt(state.history.length + state.undone.length ? head + 1 : null);
  }
  if (wasHidden && !byId("yaml").hidden) pointAt([...backdrop.children].indexOf(pointed) + 1);
  wasHidden = byId("yaml").hidden;
  for (const node of backdrop.querySelectorAll(".bad, .warn")) node.classList.remove("bad", "warn");
  for (const [grade, problems] of [["warn", state.warnings], ["bad", state.problems]]) {
    for (const { line } of problems) backdrop.children[line - 1]?.classList.add(grade);
  }
}

function placeCaret(line) {
  const index = drawn.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0) + (drawn[line - 1]?.search(/\S|$/) ?? 0);
  area.setSelectionRange(index, index);
}

function pointAt(line) {
  pointed?.classList.remove("pointed");
  pointed = backdrop.children[line - 1];
  pointed?.classList.add("pointed");
  const top = pointed?.offsetTop ?? 0, isSeen = top >= scroller.scrollTop && top < scroller.scrollTop + scroller.clientHeight - 40;
  if (!isSeen) scroller.scrollTo(0, top - scroller.clientHeight / 3);
}

// Point at the line of a value, or of the nearest thing around it that is written.
export function pointAtField(path) {
  const around = state.outline.lines.filter(([written]) => isUnder(path, written));
  if (around.length) pointAt(around.at(-1)[1]);
}

export function goToLine(line) {
  placeCaret(line);
  area.focus({ preventScroll: true });
  pointAt(line);
}
