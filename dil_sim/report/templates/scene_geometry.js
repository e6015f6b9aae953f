// Vectors, the camera, and the order in which flat shapes hide each other. All is in body axes.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const scaled = (a, k) => a.map((x) => x * k);
const plus = (a, b, k = 1) => a.map((x, i) => x + k * b[i]);
const unit = (a) => scaled(a, 1 / (Math.hypot(...a) || 1));
const SQUARE = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];

const pointOn = ({ centre, length, width }, [u, v]) => plus(plus(centre, length, u), width, v);

// A camera with `down` at the foot of the picture, turned from `ahead` by two angles.
function cameraAxes(down, ahead, { azimuth, elevation }) {
  const side = unit(cross(down, ahead)), front = cross(side, down);
  const level = plus(scaled(front, Math.cos(azimuth)), side, Math.sin(azimuth));
  const near = plus(scaled(level, Math.cos(elevation)), down, -Math.sin(elevation));
  const right = cross(level, down);
  return { right, up: cross(near, right), near };
}

// The part of a polygon or a line where `heights`, one for each corner, are positive.
function partAbove(corners, heights) {
  return corners.flatMap((corner, i) => {
    const k = (i + 1) % corners.length, kept = heights[i] >= 0 ? [corner] : [];
    if (heights[i] * heights[k] >= 0 || (corners.length === 2 && i === 1)) return kept;
    return [...kept, plus(corner, plus(corners[k], corner, -1), heights[i] / (heights[i] - heights[k]))];
  });
}

// Shapes from the farthest to the nearest, cut where they cross: a binary space partition.
// Each has `corners`; a flat one has a `facing` normal toward the camera too.
function farthestFirst(shapes) {
  const plane = shapes.find((shape) => shape.facing);
  if (!plane) return shapes;
  const behind = [], before = [];
  for (const shape of shapes.filter((each) => each !== plane)) {
    const heights = shape.corners.map((corner) => dot(plus(corner, plane.corners[0], -1), plane.facing));
    if (heights.every((height) => height > -1e-7)) before.push(shape);
    else if (heights.every((height) => height < 1e-7)) behind.push(shape);
    else {
      before.push({ ...shape, corners: partAbove(shape.corners, heights) });
      behind.push({ ...shape, corners: partAbove(shape.corners, scaled(heights, -1)) });
    }
  }
  return [...farthestFirst(behind), plane, ...farthestFirst(before)];
}
