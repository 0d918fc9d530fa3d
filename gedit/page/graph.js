// An automaton as SVG that can be moved and zoomed, with its current state marked.

import { clamp, element, find, shape } from "./dom.js";
import { ZOOM_IN, ZOOM_OUT, followGestures } from "./gestures.js";
import { LINE_HEIGHT, layOut } from "./graph-layout.js";

/** Below the first scale a new drawing is scrolled rather than shrunk. */
const [LEGIBLE, SMALLEST, ROOMY, LARGEST] = [0.7, 0.1, 1.25, 3];
const REVEAL_MARGIN = 40;

const ruler = element("canvas").getContext("2d");
if (ruler) ruler.font = getComputedStyle(document.documentElement).getPropertyValue("--mono");

/** @param {string} line */
const measure = (line) => ruler?.measureText(line).width ?? 0;

/** @param {string} id */
const arrowhead = (id) =>
  shape(
    "marker",
    { id, markerUnits: "userSpaceOnUse", markerWidth: 9, markerHeight: 8, refX: 8, refY: 4, orient: "auto" },
    shape("path", { d: "M0 0L9 4L0 8z" }),
  );

/** @param {string[]} lines @param {number} x @param {number} top */
const texts = (lines, x, top) => lines.map((line, at) => shape("text", { x, y: top + (at + 0.5) * LINE_HEIGHT }, line));

/** @param {StateBox} placed */
function stateShape({ state: { lines, isFinal, hasMore }, box, width, height, radius }) {
  const outline = (/** @type {number} */ inset) =>
    shape("rect", {
      x: inset - width / 2,
      y: inset - height / 2,
      width: width - 2 * inset,
      height: height - 2 * inset,
      rx: radius - inset,
    });
  const kinds = ["state", isFinal && "final", hasMore && "open", lines.length > 1 && "listed"];
  return shape(
    "g",
    { class: kinds.filter(Boolean).join(" "), transform: `translate(${box.x} ${box.y})` },
    ...(isFinal ? [outline(0), outline(3.5)] : [outline(0)]),
    ...texts(lines, lines.length > 1 ? -Math.max(...lines.map(measure)) / 2 : 0, (-lines.length * LINE_HEIGHT) / 2),
  );
}

export class Graph {
  #box = find("#graph");
  #svg = shape("svg", { role: "img", "aria-label": "The automaton" });
  #size = { width: 0, height: 0 };
  #scale = 1;
  #isZoomed = false;
  /** The drawing on show, so that the same one is not laid out again. */
  #key = "";
  /** @type {Map<number, SVGElement>} */
  #states = new Map();
  /** @type {{edge: DrawnEdge, path: SVGElement, lines: SVGElement[]}[]} */
  #edges = [];
  #onChoose;

  /** @param {(state: number) => void} onChoose */
  constructor(onChoose) {
    this.#onChoose = onChoose;
    const box = this.#box;
    box.append(this.#svg);
    const zoom = (/** @type {number} */ factor) => this.#zoom(this.#scale * factor);
    followGestures(box, (right, down) => box.scrollBy(right, down), zoom);
    find("#graph-in").onclick = () => zoom(ZOOM_IN);
    find("#graph-out").onclick = () => zoom(ZOOM_OUT);
    find("#graph-fit").onclick = () => this.#zoom(this.#fitting);
  }

  get #fitting() {
    const { offsetWidth, offsetHeight } = this.#box;
    return Math.min((offsetWidth - 2) / this.#size.width, (offsetHeight - 2) / this.#size.height, ROOMY);
  }

  /** Keeps the middle where it is. @param {number} scale */
  #zoom(scale) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.#box;
    const factor = clamp(scale, SMALLEST, LARGEST) / this.#scale;
    this.#isZoomed = true;
    this.#resize(this.#scale * factor);
    this.#box.scrollTo(
      (scrollLeft + clientWidth / 2) * factor - clientWidth / 2,
      (scrollTop + clientHeight / 2) * factor - clientHeight / 2,
    );
  }

  /** @param {number} scale */
  #resize(scale) {
    this.#scale = scale;
    this.#svg.setAttribute("width", String(this.#size.width * scale));
    this.#svg.setAttribute("height", String(this.#size.height * scale));
  }

  /** Also forgets the zoom. */
  clear() {
    [this.#key, this.#isZoomed] = ["", false];
    this.#svg.replaceChildren();
    this.#resize(0);
  }

  /** @param {Drawing} drawing @param {Marks | null} marks @param {number} [centre] the state to scroll to */
  show(drawing, marks, centre = marks?.states.at(-1)) {
    const key = JSON.stringify(drawing);
    const isNew = key !== this.#key;
    this.#key = key;
    if (isNew) this.#draw(drawing);
    const taken = this.#mark(marks);
    this.#reveal(this.#states.get(centre ?? (isNew ? drawing.starts[0]?.[0] : -1)));
    this.#reveal(taken);
  }

  /** @param {Drawing} drawing */
  #draw(drawing) {
    const { width, height, states, edges } = layOut(drawing, measure);
    this.#states.clear();
    for (const placed of states) {
      const made = stateShape(placed);
      made.onclick = () => this.#onChoose(placed.state.index);
      this.#states.set(placed.state.index, made);
    }
    /** By place, since edges that run together have one label. @type {Map<string, SVGElement[]>} */
    const labels = new Map();
    this.#edges = edges.map(({ edge, path, x, y }) => {
      const lines = labels.get(`${x} ${y}`) ?? texts(edge.lines, x, y);
      labels.set(`${x} ${y}`, lines);
      return { edge, lines, path: shape("path", { class: edge.from === null ? "edge start" : "edge", d: path }) };
    });
    this.#svg.replaceChildren(
      shape("defs", {}, arrowhead("arrow"), arrowhead("taken-arrow")),
      shape("g", {}, ...this.#edges.map(({ path }) => path)),
      ...[...labels.values()].flat(),
      ...this.#states.values(),
    );
    this.#size = { width, height };
    this.#svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.#resize(this.#isZoomed ? this.#scale : Math.max(this.#fitting, LEGIBLE));
  }

  /** Returns the line of the transition taken, if there is just one. @param {Marks | null} marks */
  #mark(marks) {
    for (const marked of this.#svg.querySelectorAll(".passed, .current, .taken"))
      marked.classList.remove("passed", "current", "taken");
    if (!marks) return undefined;
    for (const state of marks.states)
      this.#states.get(state)?.classList.add(state === marks.states.at(-1) ? "current" : "passed");
    let taken;
    for (const { edge, path, lines } of this.#edges) {
      if (!marks.edges.some(([from, to]) => from === edge.from && to === edge.to)) continue;
      taken = marks.line === null ? undefined : lines[marks.line - edge.skipped];
      for (const each of taken ? [path, taken] : [path, ...lines]) each.classList.add("taken");
      // Over the edges that run with it.
      path.parentNode?.append(path);
    }
    return taken;
  }

  /** @param {SVGElement | undefined} part */
  #reveal(part) {
    if (!part) return;
    const [inner, outer] = [part.getBoundingClientRect(), this.#box.getBoundingClientRect()];
    this.#box.scrollBy(
      clamp(0, inner.right - outer.right + REVEAL_MARGIN, inner.left - outer.left - REVEAL_MARGIN),
      clamp(0, inner.bottom - outer.bottom + REVEAL_MARGIN, inner.top - outer.top - REVEAL_MARGIN),
    );
  }
}
