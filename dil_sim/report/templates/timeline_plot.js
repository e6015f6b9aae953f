// A timeline as one Plotly figure. All panels share one x axis, so they always zoom together.
// Times are seconds from the start. Plotly reads bare numbers as local time, so it gets UTC text.

const SIZE = { lane: 16, gap: 12, left: 138, right: 182, top: 6, bottom: 42, text: 13 };
const INK = "#1c2430", MUTED = "#5b6675", RULE = "#e4e8ed";

const utc = ({ startMs }, seconds) => new Date(startMs + Math.round(seconds * 1000)).toISOString().slice(0, 23).replace("T", " ");
const clip = (text, length) => (text.length <= length ? text : text.slice(0, length - 1) + "…");
// Plotly reads a little HTML and TeX in its labels, and a user's name must stay text.
const asText = (text) => text.replace(/[&<>$]/g, (letter) => `&#${letter.charCodeAt(0)};`);

function runningSum(steps, scale) {
  let total = 0;
  return steps.map((step) => (total += step) * scale);
}

function inflate(data) {
  const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

async function unpack(data, start) {
  const view = { ...(await inflate(data)), startMs: Date.parse(start) };
  for (const bars of view.lanes.flatMap((lane) => lane.bars)) {
    bars.starts = runningSum(bars.starts, 0.1);
    bars.ends = bars.starts.map((start, i) => start + bars.lengths[i] / 10);
  }
  for (const curve of view.panels.flatMap((panel) => panel.curves)) {
    curve.times = runningSum(curve.times, 0.1);
    curve.values = runningSum(curve.values, curve.quantum);
  }
  return view;
}

function label(text, x, y, more) {
  const font = { size: 11.5, color: INK };
  return { text, x, y, xref: "paper", yref: "paper", showarrow: false, yanchor: "middle", font, ...more };
}

// One filled path for each colour. Its outline keeps a brief span visible in a long run, and
// the colours that last longest lie underneath, where they cannot hide the rare ones.
function laneTraces(view, rows) {
  const traces = new Map();
  rows.forEach((row, y) => {
    for (const bars of row.bars ?? []) {
      const key = bars.colour + bars.height;
      if (!traces.has(key)) {
        const line = { color: bars.colour, width: 0.7, simplify: false };
        const trace = { x: [], y: [], mode: "lines", fill: "toself", fillcolor: bars.colour, line };
        traces.set(key, { ...trace, hoverinfo: "skip", meta: [bars.height, 0] });
      }
      const trace = traces.get(key), foot = y + 0.88, head = foot - 0.76 * bars.height;
      trace.line.width = Math.min(trace.line.width, 100 / bars.starts.length); // or many would look solid
      bars.starts.forEach((start, i) => {
        const from = utc(view, start), to = utc(view, bars.ends[i]);
        trace.meta[1] += bars.ends[i] - start;
        trace.x.push(from, to, to, from, from, null);
        trace.y.push(head, head, foot, foot, head, null);
      });
    }
  });
  return [...traces.values()].sort((a, b) => b.meta[0] - a.meta[0] || b.meta[1] - a.meta[1]);
}

function addLanes(layout, rows) {
  rows.forEach((row, y) => {
    if (!row.bars) {
      const font = { size: 11, color: MUTED };
      layout.annotations.push(label(`<b>${row.heading}</b>`, 0, y + 0.55, { yref: "y", xanchor: "left", font }));
      return;
    }
    const link = row.opens === undefined ? {} : { captureevents: true, name: String(row.opens), font: { size: 11.5, color: "#0063a0" } };
    layout.annotations.push(label(asText(clip(row.label, 19)), 0, y + 0.5, { yref: "y", xanchor: "right", xshift: -5, ...link }));
    layout.shapes.push({
      type: "rect", xref: "paper", x0: 0, x1: 1, yref: "y", y0: y + 0.12, y1: y + 0.88,
      fillcolor: "#f3f5f8", line: { width: 0 }, layer: "below",
    });
  });
}

// Names in the right margin, each as near its level as the others allow.
function addKeys(layout, panel, [foot, head], gap) {
  const [low, high] = panel.limits;
  const keys = panel.thresholds.map((line) => ({ ...line, mark: "╌", y: foot + ((line.value - low) / (high - low)) * (head - foot) }));
  if (panel.curves.some((curve) => curve.label !== panel.label)) keys.push(...panel.curves.map((curve) => ({ ...curve, mark: "━", y: head })).reverse());
  keys.splice(0, keys.length - Math.floor((head - foot) / gap + 1));
  keys.forEach((key, i) => { key.y = Math.max(key.y, i ? keys[i - 1].y + gap : 0); });
  let ceiling = head - gap / 3;
  for (const key of keys.reverse()) {
    const y = Math.min(key.y, ceiling);
    const text = `<span style="color:${key.colour}"><b>${key.mark}</b></span> ${asText(clip(key.label, 28))}`;
    layout.annotations.push(label(text, 1, y, { xanchor: "left", xshift: 4, font: { size: 11, color: INK } }));
    ceiling = y - gap;
  }
}

function addPanel(view, figure, panel, number, domain, height) {
  const axis = `y${number}`, { layout } = figure;
  layout[`yaxis${number}`] = {
    domain, range: panel.limits, fixedrange: true, nticks: (domain[1] - domain[0]) * height < 90 ? 4 : 5, zeroline: false, gridcolor: RULE,
    showline: true, linecolor: MUTED, tickfont: { size: 10.5, color: MUTED }, ticksuffix: " ",
    ...(panel.unit || panel.limits[1] > 5 ? {} : { dtick: 1 }),
  };
  const name = panel.label.replace(" ", "<br>") + (panel.unit ? `<br>(${panel.unit})` : "");
  layout.annotations.push(label(name, 0, (domain[0] + domain[1]) / 2, { xanchor: "right", xshift: -44, align: "right" }));
  for (const curve of panel.curves) {
    const line = { color: curve.colour, width: curve.filled ? 0 : curve.steps ? 0.9 : 1.3, shape: curve.steps ? "hv" : "linear" };
    const fill = curve.filled ? { fill: "tozeroy", fillcolor: `${curve.colour}88` } : {};
    curve.x ??= curve.times.map((seconds) => utc(view, seconds));
    figure.data.push({ x: curve.x, y: curve.values, yaxis: axis, name: asText(curve.label), mode: "lines", line, hoverinfo: "skip", ...fill });
  }
  for (const { value, colour } of panel.thresholds) {
    const line = { color: colour, width: 1.2, dash: "5px,3px" };
    layout.shapes.push({ type: "line", xref: "paper", x0: 0, x1: 1, yref: axis, y0: value, y1: value, line });
  }
  addKeys(layout, panel, domain, SIZE.text / height);
}

// `rows` are the lanes to show, and the headings between them. The whole fits the window if it can.
function timelineFigure(view, rows, range) {
  const lanesHeight = rows.length * SIZE.lane;
  const room = (window.innerHeight - 200 - lanesHeight) / view.panels.length - SIZE.gap;
  const panelHeight = Math.min(Math.max(room, 64), 130);
  const height = lanesHeight + view.panels.length * (panelHeight + SIZE.gap);
  const whole = [utc(view, 0), utc(view, view.duration)];
  const layout = {
    height: height + SIZE.top + SIZE.bottom,
    margin: { l: SIZE.left, r: SIZE.right, t: SIZE.top, b: SIZE.bottom, autoexpand: false },
    font: { family: getComputedStyle(document.body).fontFamily, size: 11, color: MUTED },
    showlegend: false, hovermode: false, dragmode: "zoom", annotations: [], shapes: [],
    xaxis: {
      type: "date", range: range ?? whole, minallowed: whole[0], maxallowed: whole[1],
      anchor: `y${view.panels.length + 1}`, gridcolor: RULE, showline: true, linecolor: MUTED, ticks: "outside",
    },
    yaxis: { domain: [1 - lanesHeight / height, 1], range: [rows.length, 0], fixedrange: true, visible: false },
  };
  const figure = { data: laneTraces(view, rows), layout };
  figure.data.push({ x: whole, y: [null, null], hoverinfo: "skip" }); // keeps the lanes' axis when they are empty
  addLanes(layout, rows);
  view.panels.forEach((panel, i) => {
    const head = 1 - (lanesHeight + SIZE.gap + i * (panelHeight + SIZE.gap)) / height;
    addPanel(view, figure, panel, i + 2, [Math.max(head - panelHeight / height, 0), head], height);
  });
  layout.annotations.push(label("UTC", 0, 0, { xanchor: "right", xshift: -44, yshift: -15, font: { size: 11, color: MUTED } }));
  return figure;
}
