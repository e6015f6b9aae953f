// The timeline's controls: which view is shown, which page of its lanes, and how much time.

const LANES_A_PAGE = [16, 8];
const ZOOMS = [["3 h", 10800], ["12 h", 43200], ["1 day", 86400], ["1 week", 604800]];
const PLOTLY = { displayModeBar: false, responsive: true, doubleClick: false, showTips: false };
const timelines = new WeakMap();

const named = (id, tag = "div", className = "") => Object.assign(element(tag, "", className), { id });
const noRoom = (what, name) => `The page has no room for the ${what} of ${name}. Rebuild it with: dil-sim report DIR --satellite "${name}"`;

function button(text, title, action, disabled = false) {
  return Object.assign(element("button", text), { type: "button", title, onclick: action, disabled });
}

// Show `packed`, which is { start, views }, in `root`. A page has one timeline. Mounting again on
// the same element replaces its data, and keeps the zoom, the chosen satellite and the cursor.
// `root` sends "timelinecursor" ({ seconds }) and "timelineview" ({ index, name }), which bubble.
// The result has `ready`, a promise; `show(index)`; `setTime(seconds)`; and `destroy()`.
function mountTimeline(root, packed) {
  if (!timelines.has(root)) timelines.set(root, new Timeline(root));
  const timeline = timelines.get(root);
  timeline.ready = timeline.load(packed);
  return timeline;
}

class Timeline {
  constructor(root) {
    const controls = element("div", "", "controls"), chooser = element("label", "Show "), stage = named("stage");
    Object.assign(this, {
      root, view: null, rows: [], pages: new Map(), plot: named("plot"), choice: named("view", "select"), absent: named("absent", "p"),
      zooms: named("zooms", "span", "buttons"), pagers: named("pagers", "span"), legend: named("legend", "div", "legend"),
    });
    chooser.append(this.choice);
    const hint = "Drag to zoom, double-click to see it all, and point at a mode for its cause. A click holds the cursor.";
    controls.append(chooser, this.zooms, this.pagers, element("span", hint, "note"));
    stage.append(this.plot);
    root.classList.add("timeline");
    root.replaceChildren(controls, this.legend, stage, this.absent);
    this.choice.onchange = () => this.show(Number(this.choice.value));
    this.cursor = timelineCursor(this.plot, this, (seconds) => this.announce("timelinecursor", { seconds }));
  }

  announce(name, detail) {
    this.root.dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
  }

  load(packed) {
    const chosen = this.packed?.views[this.choice.value]?.name;
    this.packed = packed;
    this.indexOf = new Map(packed.views.map((view, index) => [view.name, index]));
    this.pages.clear();
    this.choice.replaceChildren(...packed.views.map((view, index) => new Option(view.name || "The fleet", index)));
    this.choice.parentElement.hidden = packed.views.length < 2;
    return this.show(this.indexOf.get(chosen) ?? 0);
  }

  async show(index) {
    const { name, data } = this.packed.views[index], request = (this.request = Symbol());
    this.choice.value = index;
    this.absent.hidden = Boolean(data);
    this.plot.parentElement.hidden = !data;
    this.absent.textContent = noRoom("detail", name);
    this.announce("timelineview", { index, name });
    if (!data) return;
    const view = await unpack(data, this.packed.start);
    if (this.request !== request) return; // another was chosen meanwhile
    const isSameSpan = this.view?.startMs === view.startMs && this.view.duration === view.duration;
    this.view = view;
    this.legend.replaceChildren(...view.legend.map(([text, colour]) => {
      const key = element("span", text);
      key.prepend(element("i"));
      key.firstChild.style.background = colour;
      return key;
    }));
    await this.draw(isSameSpan);
    if (!isSameSpan || !this.zooms.firstChild) this.addZooms();
    this.plot.dataset.view = index;
  }

  async draw(keepsZoom = true) {
    const { plot } = this, isNew = !plot.layout;
    this.rows = this.visibleRows();
    const { data, layout } = timelineFigure(this.view, this.rows, keepsZoom ? plot.layout?.xaxis.range.slice() : undefined);
    await Plotly.react(plot, data, layout, PLOTLY);
    this.cursor.place();
    if (!isNew) return;
    plot.on("plotly_clickannotation", ({ annotation }) => this.show(Number(annotation.name)));
    plot.on("plotly_doubleclick", () => this.zoom(Infinity));
    plot.on("plotly_afterplot", () => this.cursor.place());
  }

  visibleRows() {
    const rows = [], pagers = [];
    [...new Set(this.view.lanes.map((lane) => lane.group))].forEach((group, index) => {
      const lanes = this.view.lanes.filter((lane) => lane.group === group);
      if (!group) return rows.push(...lanes);
      const size = LANES_A_PAGE[index], first = this.pages.get(group) ?? 0;
      const linked = (lane) => (index === 0 ? { ...lane, opens: this.indexOf.get(lane.label) } : lane);
      rows.push({ heading: index === 0 ? `${group}: click a name for its detail` : group });
      rows.push(...lanes.slice(first, first + size).map(linked));
      if (lanes.length > size) pagers.push(this.pager(group, lanes.length, size));
    });
    this.pagers.replaceChildren(...pagers);
    return rows;
  }

  pager(group, count, size) {
    const first = this.pages.get(group) ?? 0, last = Math.min(first + size, count);
    const turn = (to) => () => { this.pages.set(group, to); this.draw(); };
    const holder = element("span", "", "buttons");
    holder.append(
      button("‹", "Earlier lanes", turn(first - size), first === 0),
      button("›", "Later lanes", turn(last), last === count),
      element("span", `${group.split(",")[0]} ${first + 1}–${last} of ${count}`),
    );
    return holder;
  }

  addZooms() {
    this.zooms.replaceChildren(
      ...ZOOMS.filter(([, length]) => length < this.view.duration).map(([text, length]) => button(text, `Show ${text}`, () => this.zoom(length))),
      button("All", "Show the whole run", () => this.zoom(Infinity)),
      button("‹", "Earlier", () => this.zoom(null, -0.8)),
      button("›", "Later", () => this.zoom(null, 0.8)),
    );
  }

  zoom(length, shift = 0) {
    const { view, plot } = this, [from, to] = shownSeconds(plot, view), span = Math.min(length ?? to - from, view.duration);
    const start = Math.min(Math.max(from + shift * span, 0), view.duration - span);
    Plotly.relayout(plot, { "xaxis.range": [utc(view, start), utc(view, start + span)] });
  }

  setTime(seconds) {
    this.cursor.place(seconds);
  }

  destroy() {
    this.request = null;
    timelines.delete(this.root);
    Plotly.purge(this.plot);
    this.root.replaceChildren();
  }
}
