// The 3D view of one satellite at one time, and its tie to the timeline's cursor.

const scenes = new WeakMap(), tiedViews = new WeakMap();

// Show what `scene_data` gives in `root`. Mounting again on the same element replaces the data, and
// keeps the camera and the time. The result has `setTime(seconds)` and `destroy()`.
function mountScene(root, data) {
  if (!scenes.has(root)) scenes.set(root, new Scene(root));
  const scene = scenes.get(root);
  scene.load(data);
  return scene;
}

// The timeline, and beside it the 3D view of the satellite shown. It gives what `mountTimeline` does.
function mountViews(root, packed) {
  if (!tiedViews.has(root)) tiedViews.set(root, tieViews(root));
  const tied = Object.assign(tiedViews.get(root), { packed });
  root.classList.toggle("with-scene", packed.views.some((view) => view.scene));
  tied.right.hidden = !packed.views.some((view) => view.scene || view.no_scene);
  return mountTimeline(tied.left, packed);
}

function tieViews(root) {
  const tied = { left: element("div"), right: named("scene"), seconds: 0 };
  root.replaceChildren(tied.left, tied.right);
  tied.left.addEventListener("timelinecursor", ({ detail }) => scenes.get(tied.right)?.setTime((tied.seconds = detail.seconds)));
  tied.left.addEventListener("timelineview", async ({ detail }) => {
    const { views } = tied.packed, view = (tied.view = (!detail.name && views[1]) || views[detail.index]);
    const data = view.scene ? await inflate(view.scene) : { notes: [view.no_scene ?? views[1]?.no_scene ?? noRoom("3D view", view.name)] };
    if (tied.view === view && !tied.right.hidden) mountScene(tied.right, data).setTime(tied.seconds);
  });
  return tied;
}

class Scene {
  constructor(root) {
    const canvas = Object.assign(element("canvas"), { tabIndex: 0, role: "img" }), controls = element("div", "", "controls");
    const frame = Object.assign(element("select"), { ariaLabel: "The frame that the camera is fixed in", onchange: () => this.draw() });
    frame.append(new Option("Orbit frame", "orbit"), new Option("Body frame", "body"), new Option("Sunlit side", "sun"));
    controls.append(element("b", "3D view"), frame, element("span", "Drag to turn it.", "note"));
    Object.assign(this, {
      root, canvas, frame, seconds: 0, angles: { azimuth: 0.9, elevation: 0.4 },
      caption: element("p"), table: element("div", "", "scroll"), notes: element("div", "", "note"), shown: element("div"),
    });
    this.shown.append(controls, canvas, this.caption, this.table);
    root.classList.add("scene");
    root.replaceChildren(this.shown, this.notes);
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => { if (event.buttons) this.turn(event.movementX / 90, event.movementY / 90); };
    canvas.onkeydown = (event) => {
      const turn = { ArrowLeft: [-0.15, 0], ArrowRight: [0.15, 0], ArrowUp: [0, -0.15], ArrowDown: [0, 0.15] }[event.key];
      if (turn) { event.preventDefault(); this.turn(...turn); }
    };
    this.resizing = new ResizeObserver(() => this.draw());
    this.resizing.observe(canvas);
  }

  load(data) {
    this.data = data.frames ? data : null;
    this.shown.hidden = !data.frames;
    this.notes.replaceChildren(...data.notes.map((note) => element("p", note)));
    this.shadows = shadowsByFrame(data.shadows ?? []);
    this.setTime(this.seconds);
  }

  // It shows the last frame at or before this time, and says when that is.
  setTime(seconds) {
    this.seconds = seconds;
    if (!this.data) return;
    const index = Math.max(this.data.frames.times.findLastIndex((time) => time <= seconds), 0);
    const frame = (this.current = frameOf(this.data, index, this.shadows.get(index) ?? []));
    this.caption.replaceChildren(element("b", frame.title), element("br"), frame.text);
    this.canvas.ariaLabel = `${frame.title}. ${frame.text} The arrow keys turn the view.`;
    this.table.replaceChildren(...(frame.cells.length ? [lightTable(frame.cells)] : []));
    this.root.dataset.frame = index;
    this.draw();
  }

  turn(across, down) {
    this.angles.azimuth += across;
    this.angles.elevation = Math.min(Math.max(this.angles.elevation + down, -1.55), 1.55);
    this.draw();
  }

  draw() {
    if (!this.data) return;
    const { sun, nadir, velocity } = this.current, frame = nadir ? this.frame.value : "body";
    const across = (vector) => unit(plus(vector, sun, -dot(vector, sun))); // at right angles to the Sun
    const axes = { body: () => [[0, 0, 1], [1, 0, 0]], orbit: () => [nadir, velocity], sun: () => [across(plus(nadir, velocity, 1e-3)), sun] };
    const camera = cameraAxes(...axes[frame](), this.angles);
    paintScene(this.canvas, this.current, camera, this.data.radius_m);
  }

  destroy() {
    this.resizing.disconnect();
    scenes.delete(this.root);
    this.root.replaceChildren();
  }
}

function shadowsByFrame(shadows) {
  const found = new Map();
  for (const { rectangle, side, frames, counts, corners } of shadows) {
    let next = 0;
    frames.forEach((frame, i) => {
      if (!found.has(frame)) found.set(frame, []);
      const own = Array.from({ length: counts[i] }, () => [corners[next++] / 1000, corners[next++] / 1000]);
      found.get(frame).push({ rectangle, side, corners: own });
    });
  }
  return found;
}

// Fractions and unit vectors come in thousandths, a list for each component.
function frameOf(data, index, shadows) {
  const { frames } = data, state = data.states[frames.state[index]], configuration = data.configurations[frames.configuration[index]];
  const vector = (components) => components.map((values) => values[index] / 1000);
  const [sun, nadir, velocity] = ["sun", "nadir", "velocity"].map((key) => (state.has_attitude ? unit(vector(frames[key])) : null));
  const sunlit = frames.sunlit[index] / 1000, own = index - configuration.first_frame;
  const turned = (components) => components.map((values) => (values[own] / 1000) * data.radius_m);
  const rectangles = configuration.rectangles.map((rectangle) => {
    if (!rectangle.turned) return rectangle;
    const [length, width, normal] = rectangle.turned.map(turned);
    return { ...rectangle, length, width, normal: unit(normal) };
  });
  const cells = configuration.cells.map((each) => ({ ...each, light: each.light[own] / 1000, shaded: each.shaded[own] / 1000 }));
  const directions = state.has_attitude ? [
    { name: sunlit ? "Sun" : "Sun, eclipsed", kind: "sun", direction: sun, reach: 1.25, isDashed: !sunlit },
    { name: "Nadir", kind: "nadir", direction: nadir, reach: 1.3 },
    { name: "Velocity", kind: "velocity", direction: velocity, reach: 1.15, isDashed: true },
  ] : [];
  const lighting = sunlit === 1 ? "In sunlight." : sunlit ? "In penumbra." : "In eclipse.";
  return {
    title: `${data.label}${utc({ startMs: Date.parse(data.start) }, frames.times[index]).slice(0, 19)} UTC`,
    text: [lighting, state.text, configuration.text].filter(Boolean).join(" "),
    arrows: [...directions, ...configuration.arrows.map((arrow) => ({ ...arrow, reach: 1.1 }))],
    sun, nadir, velocity, sunlit, rectangles, cells, shadows, isAveraged: state.is_averaged,
  };
}

function lightTable(cells) {
  const table = element("table"), percent = (fraction) => `${Math.round(100 * fraction)} %`;
  const row = (tag, texts) => table.insertRow().append(...texts.map((text) => element(tag, text)));
  row("th", ["Solar panel", "Illumination", "Shadow loss"]);
  for (const each of cells) row("td", [clip(each.name, 40), percent(each.light), each.light || each.shaded ? percent(each.shaded) : "–"]);
  return table;
}
