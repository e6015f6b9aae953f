// Starts a report's timeline, and links each satellite's name in a table to its own.
{
  const packed = JSON.parse(document.getElementById("timelines").textContent);
  const timeline = dilSim.mountViews(document.getElementById("views"), packed);
  for (const table of packed.views.length > 1 ? document.querySelectorAll("table") : []) {
    if (table.querySelector("th")?.textContent !== "Satellite") continue;
    for (const cell of table.querySelectorAll("td:first-child")) {
      const index = timeline.indexOf.get(cell.textContent);
      const link = { textContent: cell.textContent, href: "#timeline", onclick: () => { timeline.show(index); } };
      if (index) cell.replaceChildren(Object.assign(document.createElement("a"), link));
    }
  }
}
