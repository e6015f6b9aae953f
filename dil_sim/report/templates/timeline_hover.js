// What the timeline says at the pointer: the span under it, with its cause, and every level.

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function lengthText(seconds) {
  const [size, unit] = seconds >= 172800 ? [86400, "d"] : seconds >= 7200 ? [3600, "h"] : seconds >= 120 ? [60, "min"] : [1, "s"];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

function levelAt({ times, values, steps }, seconds) {
  if (!(times[0] <= seconds && seconds <= times.at(-1))) return null;
  let low = 0, high = times.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= seconds) low = middle; else high = middle;
  }
  const fraction = steps ? 0 : (seconds - times[low]) / (times[high] - times[low] || 1);
  return values[low] + fraction * (values[high] - values[low]);
}

// The spans at this time, and the nearest that is too narrow to point at, within `reach` seconds.
function spansAt(lane, seconds, reach) {
  const near = lane.bars.flatMap((bars) =>
    bars.starts.flatMap((start, i) => {
      const away = Math.max(start - seconds, seconds - bars.ends[i], 0);
      return away <= (bars.ends[i] - start < 2 * reach ? reach : 0) ? [{ bars, i, away }] : [];
    }));
  near.sort((a, b) => a.away - b.away);
  return near.slice(0, Math.min(near.filter((span) => !span.away).length + 1, 4));
}

function spanNote(view, lane, { bars, i }) {
  const note = element("div", "", "span"), start = bars.starts[i];
  note.style.borderColor = bars.colour;
  const text = view.notes[bars.notes[i]] ?? (bars.joined ? "Several, drawn as one." : "");
  note.append(element("b", lane.label === bars.label ? lane.label : `${lane.label}: ${bars.label}`));
  note.append(element("div", `from ${utc(view, start).slice(0, 19)}, for ${lengthText(bars.ends[i] - start)}`, "note"));
  if (text && text !== lane.label) note.append(element("div", text));
  return note;
}

function tipContents(view, lane, seconds, reach) {
  const parts = [element("b", `${utc(view, seconds).slice(0, 19)} UTC`)];
  const lanes = lane?.bars ? [lane] : view.lanes.filter((each) => !each.group && each.label.startsWith("Mode")).slice(0, 2);
  for (const each of lanes) parts.push(...spansAt(each, seconds, reach).map((span) => spanNote(view, each, span)));
  for (const panel of view.panels) {
    for (const curve of panel.curves) {
      const level = levelAt(curve, seconds), row = element("div", "", "row");
      if (level === null) continue;
      const name = curve.label.length === 1 ? `${panel.label}, ${curve.label}` : curve.label;
      row.append(element("span", name), element("b", `${Number(level.toPrecision(4))} ${panel.unit}`));
      parts.push(row);
    }
  }
  return parts;
}

function shownSeconds(plot, { startMs }) {
  const seconds = (text) => {
    const [day, time = "00:00"] = text.split(" ");
    return (Date.parse(`${day}T${time.length === 2 ? time + ":00" : time}Z`) - startMs) / 1000;
  };
  return plot.layout.xaxis.range.map(seconds);
}

// The cursor follows the pointer and the arrow keys, and a click holds it. `moved` is told its time.
function timelineCursor(plot, shown, moved) {
  const stage = plot.parentElement, line = element("div"), tip = element("div"), spoken = element("div", "", "unseen");
  Object.assign(line, { id: "cursor", hidden: true });
  Object.assign(tip, { id: "tip", role: "tooltip", hidden: true });
  Object.assign(stage, { tabIndex: 0, role: "group", ariaLabel: "The timeline. The arrow keys move its cursor." });
  spoken.ariaLive = "polite";
  stage.append(line, tip, spoken);
  const width = () => stage.clientWidth - SIZE.left - SIZE.right;
  const hold = (isHeld) => line.classList.toggle("held", isHeld);
  const cursor = { seconds: null };

  cursor.place = (seconds = cursor.seconds) => {
    cursor.seconds = seconds;
    if (seconds === null || !shown.view || !plot.layout) return;
    const [from, to] = shownSeconds(plot, shown.view);
    line.hidden = seconds < from || seconds > to;
    Object.assign(line.style, { left: `${SIZE.left + (width() * (seconds - from)) / (to - from)}px`, top: `${SIZE.top}px`, bottom: `${SIZE.bottom}px` });
  };

  function showTip(seconds, y, lane) {
    const [from, to] = shownSeconds(plot, shown.view), x = SIZE.left + (width() * (seconds - from)) / (to - from);
    tip.replaceChildren(...tipContents(shown.view, lane, seconds, (2 * (to - from)) / width()));
    tip.hidden = false;
    tip.style.left = `${x + tip.offsetWidth + 16 > stage.clientWidth ? x - tip.offsetWidth - 14 : x + 14}px`;
    tip.style.top = `${Math.max(Math.min(y + 14, stage.clientHeight - tip.offsetHeight), 0)}px`;
  }

  function pointedAt(event) {
    const box = stage.getBoundingClientRect(), fraction = (event.clientX - box.left - SIZE.left) / width(), y = event.clientY - box.top;
    if (!shown.view || !plot.layout || !(fraction >= 0 && fraction <= 1) || y > box.height - SIZE.bottom) return null;
    const [from, to] = shownSeconds(plot, shown.view);
    return { seconds: from + fraction * (to - from), y };
  }

  const move = (seconds) => { cursor.place(seconds); moved(seconds); };
  for (const name of ["mouseleave", "blur"]) stage.addEventListener(name, () => { tip.hidden = true; });
  stage.addEventListener("mousemove", (event) => {
    const point = event.buttons ? null : pointedAt(event);
    tip.hidden = !point;
    if (!point) return;
    showTip(point.seconds, point.y, shown.rows[Math.floor((point.y - SIZE.top) / SIZE.lane)]);
    if (!line.classList.contains("held")) move(point.seconds);
  });
  stage.addEventListener("click", (event) => {
    const point = event.isTrusted ? null : pointedAt(event); // Plotly sends its own, unless it was a drag
    if (point) { hold(); move(point.seconds); }
  });
  stage.addEventListener("keydown", (event) => {
    if (!shown.view || !plot.layout) return;
    if (event.key === "Escape") { hold(false); tip.hidden = true; }
    const [from, to] = shownSeconds(plot, shown.view), now = cursor.seconds ?? from;
    const step = (to - from) / (event.shiftKey ? 20 : 400);
    const wanted = { ArrowLeft: now - step, ArrowRight: now + step, Home: from, End: to }[event.key];
    if (wanted === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(Math.min(Math.max(wanted, from), to));
    showTip(cursor.seconds, SIZE.top + shown.rows.length * SIZE.lane);
    spoken.textContent = tip.innerText;
  });
  return cursor;
}
