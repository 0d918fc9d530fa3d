// The gaps between panels, which move by pointer and by keyboard.

import { clamp, element, find } from "./dom.js";

const [KEY_STEP, SMALLEST, SMALLEST_REST] = [20, 60, 130];

/**
 * Each sets the size of one track of a grid, through a property that the style sheets use. What the track gains, the
 * track `rest` loses. `area` is the part of the grid at whose edge it lies.
 * @type {DividerPlan[]}
 */
const PLANS = [
  {
    grid: "main",
    name: "sources",
    label: "grammar and input",
    edge: "right",
    track: 0,
    rest: 1,
    area: "1 / 1 / 2 / 2",
  },
  { grid: "#sources", name: "input", label: "input", edge: "top", track: 1, rest: 0, area: "2 / 1 / 3 / 2" },
  { grid: "#parser", name: "stack", label: "stack", edge: "right", track: 0, rest: 1, area: "stack" },
  { grid: "#parser", name: "why", label: "reasons", edge: "left", track: 2, rest: 1, area: "2 / 3 / 4 / 4" },
  { grid: "#parser", name: "cell", label: "table", edge: "top", track: 2, rest: 1, area: "cell" },
  { grid: "#parser", name: "steps", label: "steps", edge: "top", track: 3, rest: 1, area: "4 / 1 / 5 / 4" },
  { grid: "#overview", name: "facts", label: "declarations", edge: "bottom", track: 0, rest: 1, area: "1 / 1 / 2 / 2" },
  { grid: "#analysis", name: "predict", label: "Predict sets", edge: "top", track: 1, rest: 0, area: "2 / 1 / 3 / 2" },
  { grid: "#table", name: "legend", label: "rules", edge: "top", track: 1, rest: 0, area: "2 / 1 / 3 / 2" },
  { grid: "#item-sets", name: "states", label: "states", edge: "right", track: 0, rest: 1, area: "states" },
  { grid: "#item-sets", name: "goes", label: "transitions", edge: "top", track: 1, rest: 0, area: "transitions" },
  {
    grid: "#actions-gotos",
    name: "reduces",
    label: "productions",
    edge: "top",
    track: 1,
    rest: 0,
    area: "2 / 1 / 3 / 2",
  },
  { grid: "#automata", name: "trace", label: "configurations", edge: "top", track: 2, rest: 1, area: "trace" },
];

class Divider {
  #handle = element("div");
  #plan;
  #grid;
  #isUpright;
  /** Whether the track grows as the divider goes right or down. */
  #sign;

  /** @param {DividerPlan} plan */
  constructor(plan) {
    this.#plan = plan;
    this.#grid = find(plan.grid);
    this.#isUpright = plan.edge === "left" || plan.edge === "right";
    this.#sign = plan.edge === "right" || plan.edge === "bottom" ? 1 : -1;
    const handle = this.#handle;
    handle.id = `${plan.name}-divider`;
    handle.className = `divider ${plan.edge}`;
    handle.role = "separator";
    handle.tabIndex = 0;
    handle.ariaLabel = `Size of the ${plan.label}`;
    handle.ariaOrientation = this.#isUpright ? "vertical" : "horizontal";
    handle.title = "Drag, or use the arrows. A double click or Enter resets it.";
    handle.style.gridArea = plan.area;
    handle.onpointerdown = (event) => this.#drag(event);
    handle.onkeydown = (event) => this.#pressKey(event);
    handle.onfocus = () => this.#announce();
    handle.ondblclick = () => this.#reset();
    this.#grid.append(handle);
  }

  /** In pixels. */
  get #tracks() {
    const style = getComputedStyle(this.#grid);
    return (this.#isUpright ? style.gridTemplateColumns : style.gridTemplateRows).split(" ").map(parseFloat);
  }

  get #size() {
    return this.#tracks[this.#plan.track];
  }

  /** The length that the grid's percentages are of. */
  get #whole() {
    const gap = parseFloat(getComputedStyle(this.#grid).rowGap);
    return this.#tracks.reduce((sum, track) => sum + gap + track, -gap);
  }

  /** As a share, so that it follows the window. @param {number} size */
  #resize(size) {
    const largest = Math.max(this.#size, this.#size + this.#tracks[this.#plan.rest] - SMALLEST_REST);
    const share = (100 * clamp(size, SMALLEST, largest)) / this.#whole;
    this.#grid.style.setProperty(`--${this.#plan.name}`, `${share}%`);
    this.#announce();
  }

  #reset() {
    this.#grid.style.removeProperty(`--${this.#plan.name}`);
    this.#announce();
  }

  #announce() {
    this.#handle.ariaValueNow = String(Math.round((100 * this.#size) / this.#whole));
  }

  /** @param {PointerEvent} press */
  #drag(press) {
    if (press.button !== 0) return;
    const position = (/** @type {PointerEvent} */ event) => (this.#isUpright ? event.clientX : event.clientY);
    const size = this.#size;
    this.#handle.setPointerCapture(press.pointerId);
    this.#handle.onpointermove = (move) => this.#resize(size + this.#sign * (position(move) - position(press)));
    this.#handle.onlostpointercapture = () => (this.#handle.onpointermove = null);
  }

  /** @param {KeyboardEvent} event */
  #pressKey(event) {
    const [back, forth] = this.#isUpright ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"];
    if (event.key === back) this.#resize(this.#size - this.#sign * KEY_STEP);
    else if (event.key === forth) this.#resize(this.#size + this.#sign * KEY_STEP);
    else if (event.key === "Home") this.#resize(0);
    else if (event.key === "End") this.#resize(Infinity);
    else if (event.key === "Enter") this.#reset();
    else return;
    // The same keys step the parse.
    event.stopPropagation();
    event.preventDefault();
  }
}

export function addDividers() {
  for (const plan of PLANS) new Divider(plan);
}
