// Building elements, and bringing those on the page up to date without disturbing the focus.
// Text only ever becomes a text node, so no name can be taken for markup.

export const byId = (id) => document.getElementById(id);

// An element such as h("p.note", { title }, "text"). `key` tells it from its siblings in `patch`.
export function h(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag), { key, value, epoch, class: more, ...rest } = properties;
  const names = [...classes, more].filter(Boolean).join(" ");
  if (names) node.className = names;
  node.made = { key, value, epoch, handlers: Object.keys(rest).filter((name) => /^on/.test(name)) };
  for (const [name, given] of Object.entries(rest)) {
    if (/^on/.test(name)) node[name] = given;
    else if (name.startsWith("aria-") ? given != null : given || given === 0) node.setAttribute(name, given);
  }
  node.append(...present(children));
  if (value !== undefined) node.value = value;
  return node;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

export const button = (selector, text, onclick, more = {}) => h(`button${selector}`, { type: "button", onclick, ...more }, text);

// Make a parent's children like the wanted ones, and keep each node that can be kept.
export function patch(parent, ...children) {
  const kind = (node) => `${node.nodeName} ${node.made?.key ?? node.classList?.[0] ?? ""}`;
  const spare = new Map();
  for (const node of parent.childNodes) spare.set(kind(node), [...(spare.get(kind(node)) ?? []), node]);
  const nodes = present(children).map((child) => {
    const wanted = child instanceof Node ? child : document.createTextNode(child), old = spare.get(kind(wanted))?.shift();
    return old ? updated(old, wanted) : wanted;
  });
  for (const node of [...spare.values()].flat()) node.remove();
  nodes.forEach((node, i) => parent.childNodes[i] === node || parent.insertBefore(node, parent.childNodes[i] ?? null));
}

function updated(node, wanted) {
  if (!wanted.made) {
    if (node.data !== wanted.data) node.data = wanted.data;
    return node;
  }
  const before = node.made, now = (node.made = wanted.made);
  for (const { name } of [...node.attributes]) if (!wanted.hasAttribute(name) && name !== "open") node.removeAttribute(name);
  for (const { name, value } of wanted.attributes) if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  for (const name of [...before.handlers, ...now.handlers]) node[name] = wanted[name];
  patch(node, [...wanted.childNodes]);
  // What is being typed stays, until the value that it is typed over changes.
  if (now.value !== undefined && (before.value !== now.value || before.epoch !== now.epoch)) node.value = now.value;
  return node;
}

// A row of tabs, which the arrow keys move along. Each is { id, label, badge, grade }.
export function tabList(label, tabs, chosen, choose) {
  const onkeydown = (event) => {
    const at = tabs.findIndex((tab) => tab.id === chosen), list = event.currentTarget;
    const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    choose(tabs.at(to % tabs.length).id);
    list.querySelector("[aria-selected=true]").focus();
  };
  return h("div", { role: "tablist", "aria-label": label, onkeydown }, tabs.map(({ id, label, badge, grade }) =>
    button("", [label, badge ? h("span.badge", { class: grade }, badge) : null], () => choose(id), {
      key: id, role: "tab", "aria-selected": id === chosen, tabindex: id === chosen ? 0 : -1,
    })));
}

export function table(headings, rows, numeric = []) {
  const align = (i) => ({ class: numeric[i] && "n" });
  return h("table", {},
    h("thead", {}, h("tr", {}, headings.map((text, i) => h("th", { scope: "col", ...align(i) }, text)))),
    h("tbody", {}, rows.map((row) => (row instanceof Node ? row : h("tr", {}, row.map((cell, i) => h("td", align(i), cell)))))));
}

export const problemNote = (problem, grade = "bad") =>
  h("p.problem", { class: grade }, problem.place && `${problem.place}: `, problem.message, " ", h("span.fix", {}, problem.fix));

export const problemNotes = (problems, grade) => problems.map((problem) => problemNote(problem, grade));

export const sign = (grade) => h("span.sign", { "aria-hidden": true }, { good: "✓", warn: "!", bad: "✕" }[grade]);

export const changeNote = ({ change, trend }) => change && h("span.change", { class: trend }, change);
