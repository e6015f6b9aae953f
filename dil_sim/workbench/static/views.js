// The report's own timeline and 3D view, which load after the rest as Plotly is large.

import { byId, h } from "./dom.js";
import { address } from "./server.js";
import { state } from "./state.js";

let scripts = null, mounted = null;

const script = (name) => new Promise((resolve) => { document.head.append(h("script", { src: address(`static/${name}`), onload: resolve })); });

export async function renderViews() {
  const { views } = state;
  for (const id of ["timeline-pane", "scene-pane"]) byId(id).classList.toggle("behind", views?.text !== state.text);
  byId("no-timeline").hidden = views?.packed !== null;
  for (const id of ["views", "scene"]) byId(id)?.classList.toggle("absent", !views?.packed);
  if (!views?.packed || views === mounted) return;
  mounted = views;
  await (scripts ??= Promise.all(["plotly.js", "report.js"].map(script)));
  if (views !== state.views) return;
  globalThis.dilSim.mountViews(byId("views"), views.packed);
  if (byId("scene").parentElement !== byId("scene-pane")) byId("scene-pane").append(byId("scene"));
}

// Plotly follows only the window's size, and cannot measure a hidden pane.
new ResizeObserver(() => {
  if (byId("plot")?.layout && byId("plot").offsetWidth) globalThis.Plotly.Plots.resize(byId("plot"));
}).observe(byId("views"));
