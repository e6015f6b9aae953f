// The pane beside the forms, which shows the YAML or the 3D view.

import { button, byId, patch, tabList } from "./dom.js";
import { state, update } from "./state.js";

let chosen = "yaml", isLarge = false;

export function showPane(id) {
  chosen = id;
  update();
}

export function renderPanes() {
  const badge = state.problems.filter(({ line }) => line).length;
  const tabs = [{ id: "yaml", label: "YAML", badge, grade: "bad" }, { id: "scene-pane", label: "3D view" }];
  patch(byId("side-tabs"),
    tabList("YAML or 3D view", tabs, chosen, showPane),
    button(".link.enlarge", isLarge ? "Shrink" : "Enlarge", () => { isLarge = !isLarge; update(); }));
  for (const { id } of tabs) byId(id).hidden = id !== chosen;
  byId("design").classList.toggle("large-side", isLarge);
}
