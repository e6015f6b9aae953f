// One frame of the 3D view on a 2D canvas, which needs no WebGL. The light and shadows are given.

const PAINT = {
  sky: "#16202e", night: "#080b11", earth: "#27496d", darkEarth: "#131f2e", edge: "#8f9bab", shadow: "#05070c", text: "#e8edf3",
  bare: [[62, 68, 79], [232, 235, 240]], cells: [[16, 27, 58], [64, 148, 255]],
  sun: "#ffd24a", nadir: "#8fd0ff", velocity: "#aab4c2", antenna: "#ff9d5c", payload: "#4fe0b0", panel: "#9db9ff",
};
const blend = ([dark, bright], light) => `rgb(${plus(dark, plus(bright, dark, -1), Math.sqrt(Math.min(light, 1))).join(" ")})`;

function paintScene(canvas, frame, camera, radius) {
  const size = canvas.clientWidth, pen = canvas.getContext("2d");
  if (!size) return;
  canvas.width = canvas.height = Math.round(size * devicePixelRatio);
  pen.scale(canvas.width / size, canvas.width / size);
  const zoom = (0.36 * size) / radius;
  const project = (point) => [size / 2 + zoom * dot(point, camera.right), size / 2 - zoom * dot(point, camera.up)];
  const trace = (points) => { points.map(project).forEach((xy, i) => (i ? pen.lineTo(...xy) : pen.moveTo(...xy))); pen.closePath(); };
  paintBackground(pen, size, frame, camera);
  const arrows = frame.arrows.map((arrow) => ({ ...arrow, tip: scaled(arrow.direction, radius * arrow.reach) }));
  const lines = arrows.map((arrow) => ({ arrow, corners: [[0, 0, 0], arrow.tip] }));
  for (const shape of farthestFirst([...visibleSides(frame, camera), ...lines])) {
    if (shape.arrow) paintArrow(pen, shape, project);
    else paintSide(pen, shape, frame, trace);
  }
  paintLabels(pen, size, arrows, project);
  paintBodyAxes(pen, size, camera);
}

function paintBackground(pen, size, frame, camera) {
  pen.fillStyle = frame.sunlit ? PAINT.sky : PAINT.night;
  pen.fillRect(0, 0, size, size);
  if (!frame.nadir) return;
  // The Earth's limb is a sign of which way is down, and not to scale.
  const x = dot(frame.nadir, camera.right), y = -dot(frame.nadir, camera.up), away = (1.86 * size) / (Math.hypot(x, y) || 1);
  pen.fillStyle = frame.sunlit ? PAINT.earth : PAINT.darkEarth;
  pen.beginPath();
  pen.arc(size / 2 + x * away, size / 2 + y * away, 1.5 * size, 0, 2 * Math.PI);
  pen.fill();
}

function visibleSides(frame, camera) {
  return frame.rectangles.flatMap((rectangle, index) => {
    const side = Math.sign(dot(rectangle.normal, camera.near));
    if (!side || (index < 6 && side < 0)) return [];
    return [{ rectangle, index, side, facing: scaled(rectangle.normal, side), corners: SQUARE.map((uv) => pointOn(rectangle, uv)) }];
  });
}

function paintSide(pen, { rectangle, index, side, facing, corners }, frame, trace) {
  const isHere = (each) => each.rectangle === index && each.side === side;
  const outline = (uvs) => trace(uvs.map((uv) => pointOn(rectangle, uv)));
  const fill = (colour, ...polygons) => { pen.fillStyle = colour; pen.beginPath(); polygons.forEach(outline); pen.fill(); };
  const light = frame.sunlit * (frame.sun ? Math.max(dot(facing, frame.sun), 0) : 0.25);
  pen.save();
  // The clip is a little large, so that no seam shows where a side was cut.
  const middle = scaled(corners.reduce((a, b) => plus(a, b)), 1 / corners.length);
  pen.beginPath();
  trace(corners.map((corner) => plus(middle, plus(corner, middle, -1), 1.03)));
  pen.clip();
  fill(blend(PAINT.bare, light), SQUARE);
  for (const cells of frame.cells) {
    for (const { centre, size } of cells.pieces.filter(isHere)) {
      const inset = SQUARE.map((uv) => uv.map((x, i) => centre[i] + x * size[i] * 0.94));
      fill(blend(PAINT.cells, frame.isAveraged ? cells.light : light), inset);
    }
  }
  pen.globalAlpha = 0.72;
  fill(PAINT.shadow, ...frame.shadows.filter(isHere).map((shadow) => shadow.corners));
  pen.globalAlpha = 1;
  Object.assign(pen, { strokeStyle: PAINT.edge, lineWidth: 0.8, lineJoin: "round" });
  pen.beginPath();
  outline(SQUARE);
  pen.stroke();
  pen.restore();
}

function paintArrow(pen, { arrow, corners }, project) {
  const [from, to] = corners.map(project), angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  Object.assign(pen, { strokeStyle: PAINT[arrow.kind], fillStyle: PAINT[arrow.kind], lineWidth: 1.6 });
  pen.setLineDash(arrow.isDashed ? [4, 4] : []);
  pen.beginPath();
  pen.moveTo(...from);
  pen.lineTo(...to);
  pen.stroke();
  pen.setLineDash([]);
  if (!corners.includes(arrow.tip)) return;
  pen.beginPath();
  if (arrow.kind === "sun") pen.arc(...to, 6, 0, 2 * Math.PI);
  else for (const turn of [0, 2.5, -2.5]) pen.lineTo(to[0] + 6 * Math.cos(angle + turn), to[1] + 6 * Math.sin(angle + turn));
  pen.fill();
}

function paintLabels(pen, size, arrows, project) {
  Object.assign(pen, { font: "11.5px system-ui, sans-serif", textAlign: "left", textBaseline: "middle", lineWidth: 3, lineJoin: "round", strokeStyle: PAINT.night });
  const placed = arrows.filter((arrow) => arrow.kind === "sun").map(({ tip }) => ({ x: project(tip)[0] - 4, y: project(tip)[1], width: 8 }));
  for (const arrow of arrows) {
    const [tipX, tipY] = project(arrow.tip), text = clip(arrow.name, 26), width = pen.measureText(text).width;
    const x = Math.max(Math.min(tipX < size / 2 - 1 ? tipX - width - 9 : tipX + 9, size - width - 4), 4);
    const isFree = (y) => y > 8 && y < size - 8 && !placed.some((each) => Math.abs(each.y - y) < 13 && x < each.x + each.width + 4 && each.x < x + width + 4);
    const y = [0, 1, -1, 2, -2, 3, -3, 4, -4].map((rows) => tipY + 13 * rows).find(isFree);
    if (y === undefined) continue;
    placed.push({ x, y, width });
    pen.fillStyle = PAINT[arrow.kind];
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }
}

function paintBodyAxes(pen, size, camera) {
  Object.assign(pen, { font: "10px system-ui, sans-serif", textAlign: "center", lineWidth: 1, strokeStyle: PAINT.text, fillStyle: PAINT.text });
  ["+X", "+Y", "+Z"].forEach((name, i) => {
    const at = (reach) => [38 + reach * camera.right[i], size - 38 - reach * camera.up[i]];
    pen.beginPath();
    pen.moveTo(...at(0));
    pen.lineTo(...at(19));
    pen.stroke();
    pen.fillText(name, ...at(29));
  });
}
