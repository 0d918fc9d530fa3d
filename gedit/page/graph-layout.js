// The geometry of an automaton's drawing. States stand in the odd columns, by their distance from the start.
// Labels have the even columns to themselves, so that nothing is drawn over them.

import { place } from "./layers.js";

export const LINE_HEIGHT = 16;
const [MARGIN, PADDING, SMALLEST, LOOP_HEIGHT, PORT_GAP, TURN] = [16, 10, 36, 26, 11, 4];

/** Breadth first from the starts, and then from whatever they do not reach. @param {Drawing} drawing */
function distances({ states, starts, edges }) {
  /** @type {Map<number, number>} */
  const found = new Map();
  for (const roots of [starts.map(([state]) => state), ...states.map(({ index }) => [index])]) {
    const queue = roots.filter((root) => !found.has(root));
    for (const root of queue) found.set(root, 0);
    for (const state of queue) {
      for (const { from, to } of edges) {
        if (from !== state || found.has(to)) continue;
        found.set(to, (found.get(state) ?? 0) + 1);
        queue.push(to);
      }
    }
  }
  return found;
}

/** @param {Box} one @param {Box} other */
function link(one, other) {
  const [left, right] = one.column < other.column ? [one, other] : [other, one];
  if (left.right.includes(right)) return;
  left.right.push(right);
  right.left.push(left);
}

/** Where the link to `other` meets a state's outline. Links are spread out, so that their arrows are told apart. @param {StateBox} state @param {Box} other */
function port({ box, width, height, radius }, other) {
  const side = Math.sign(other.column - box.column);
  const links = (side < 0 ? box.left : box.right).toSorted((one, next) => one.y - next.y);
  const down = (links.indexOf(other) - (links.length - 1) / 2) * Math.min(PORT_GAP, (height * 0.8) / links.length);
  const intoCorner = Math.max(0, Math.abs(down) - (height / 2 - radius));
  const across = width / 2 - radius + Math.sqrt(radius ** 2 - intoCorner ** 2);
  return { x: box.x + side * across, y: box.y + down, border: box.x + side * box.reach };
}

/** Level at both ends. @param {number} x @param {number} y @param {number} toX @param {number} toY */
const curve = (x, y, toX, toY) => `C${(x + toX) / 2} ${y} ${(x + toX) / 2} ${toY} ${toX} ${toY}`;

/** Runs level through each column, and bends only between them. @param {StateBox | null} from @param {Box[]} way @param {StateBox} to */
function route(from, way, to) {
  const [last, side] = [way[way.length - 1], Math.sign(to.box.column - way[0].column)];
  const [start, end] = [from && port(from, way[0]), port(to, last)];
  let { border: x, y } = start ?? { border: way[0].x - way[0].width / 2, y: way[0].y };
  let path = `M${start?.x ?? x} ${y}H${x}`;
  for (const box of way) {
    if (start) path += curve(x, y, box.x - side * box.reach, box.y);
    [x, y] = [box.x + side * box.reach, box.y];
    path += `H${x}`;
  }
  return `${path}${curve(x, y, end.border, end.y)}H${end.x}`;
}

/** Between states of one column, an edge turns round beside its label. @param {StateBox} from @param {Box} label @param {StateBox} to */
function turn(from, label, to) {
  const [start, end, x] = [port(from, label), port(to, label), label.x - label.reach];
  const half = end.y < label.y ? -TURN : TURN;
  return (
    `M${start.x} ${start.y}H${start.border}${curve(start.border, start.y, x, label.y - half)}` +
    `a${TURN} ${TURN} 0 0 ${Number(half > 0)} 0 ${2 * half}${curve(x, label.y + half, end.border, end.y)}H${end.x}`
  );
}

/** @param {StateBox} state */
function loop({ box: { x, y }, height }) {
  const [top, peak] = [y - height / 2 + 1, y - height / 2 - LOOP_HEIGHT * 1.2];
  return `M${x - 7} ${top}C${x - 22} ${peak} ${x + 22} ${peak} ${x + 7} ${top}`;
}

/** @param {Drawing} drawing @param {(line: string) => number} measure @returns {Layout} */
export function layOut(drawing, measure) {
  const widthOf = (/** @type {string[]} */ lines) => Math.max(0, ...lines.map(measure));
  /** @type {Map<string, Box>} */
  const boxes = new Map();
  const boxFor = (/** @type {unknown[]} */ name, /** @type {number} */ column, width = 0, above = 0, below = 0) => {
    const key = JSON.stringify([column, name]);
    const box = boxes.get(key) ?? { column, width, above, below, left: [], right: [], x: 0, y: 0, reach: 0 };
    boxes.set(key, box);
    return box;
  };

  const distance = distances(drawing);
  /** @type {StateBox[]} */
  const states = drawing.states.map((state) => {
    const { index, lines } = state;
    const height = Math.max(SMALLEST, lines.length * LINE_HEIGHT + PADDING + 4);
    const width = Math.max(SMALLEST, widthOf(lines) + 2 * PADDING);
    const own = drawing.edges.find(({ from, to }) => from === index && to === index)?.lines;
    const above = height / 2 + (own ? LOOP_HEIGHT + own.length * LINE_HEIGHT : 0);
    const column = 2 * (distance.get(index) ?? 0) + 1;
    const box = boxFor([index], column, Math.max(width + PADDING, widthOf(own ?? [])), above, height / 2 + 2);
    return { state, box, width, height, radius: lines.length > 1 ? 8 : SMALLEST / 2 };
  });
  const stateAt = (/** @type {number} */ index) => states[drawing.states.findIndex((state) => state.index === index)];

  /** Links the boxes of an edge now, and returns how to draw it once they are placed. @param {DrawnEdge} edge */
  const plan = (edge) => {
    const { lines } = edge;
    const [from, to] = [edge.from === null ? null : stateAt(edge.from), stateAt(edge.to)];
    const [width, height] = [widthOf(lines) + PADDING, lines.length * LINE_HEIGHT];
    if (from === to)
      return () => ({ edge, path: loop(to), x: to.box.x, y: to.box.y - to.height / 2 - LOOP_HEIGHT - height });
    const [first, last] = [from?.box.column ?? -1, to.box.column];
    if (from && first === last) {
      const label = boxFor(["turn", edge.to, lines], last + 1, width + TURN, height / 2, height / 2);
      link(from.box, label);
      link(to.box, label);
      return () => ({
        edge,
        path: turn(from, label, to),
        x: label.x - label.reach + TURN + width / 2,
        y: label.y - height / 2,
      });
    }
    // Edges with the same end and label run together, which spares an LR automaton most of its lines.
    const [name, side] = [[edge.to, lines, from === null], Math.sign(last - first)];
    /** @type {Box[]} */
    const way = [];
    for (let column = first + side; column !== last - side; column += side) way.push(boxFor(name, column));
    const label = boxFor(name, last - side, width, height + 2, 2);
    way.push(label);
    [...(from ? [from.box] : []), ...way, to.box].forEach((box, at, all) => at && link(all[at - 1], box));
    return () => ({ edge, path: route(from, way, to), x: label.x, y: label.y - height - 1 });
  };
  const starts = drawing.starts.map(([to, text]) => ({ from: null, to, lines: text ? [text] : [], skipped: 0 }));
  const plans = [...starts, ...drawing.edges].map(plan);
  return { ...place([...boxes.values()], MARGIN), states, edges: plans.map((draw) => draw()) };
}
