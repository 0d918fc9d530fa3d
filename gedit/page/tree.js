// The derivation tree. The server lays it out, and sends the nodes that are in view.

import { input } from "./documents.js";
import { clamp, find, shape } from "./dom.js";
import { ZOOM_IN, ZOOM_OUT, followGestures } from "./gestures.js";
import { Job } from "./job.js";
import { FIELD_HEIGHT, HALF_BOX, REPAIRS, nodeShape } from "./node-shape.js";
import { ruleNumber, ruleText } from "./rules.js";
import { call } from "./server.js";

const [LEVEL_HEIGHT, MARGIN, PAN_STEP] = [56, 30, 80];
/** A new tree shrinks no further than this. */
const READABLE_SCALE = 0.7;
/** Below this, nodes are dots. */
const LABELLED_SCALE = 0.45;
/** In pixels of the screen, around a tree that is fitted. */
const FIT_MARGIN = 8;
/** The field of a rule stands above its numbers. */
const ABOVE_NUMBERS = 21;

export class Tree {
  /** @type {ShownTree | null} */
  #shown = null;
  /** The point of the drawing at the top left corner. */
  #corner = { x: 0, y: -MARGIN };
  #scale = 1;
  /** Whether the whole stays in view, until the user moves or zooms it. */
  #isFitted = false;
  #svg = find("#tree");
  #drawing = shape("g", {});
  #job = new Job(() => this.#draw());
  /** @type {SketchNode[]} */
  #dots = [];
  #goTo;

  /** @param {(step: number) => void} goTo */
  constructor(goTo) {
    this.#goTo = goTo;
    const svg = this.#svg;
    svg.append(this.#drawing);
    followGestures(
      svg,
      (right, down) => this.#pan(right, down),
      (factor) => this.#zoom(factor),
    );
    svg.onpointerleave = () => input.editor.mark("linked", []);
    svg.onwheel = (event) => {
      event.preventDefault();
      if (!event.ctrlKey) this.#pan(event.deltaX, event.deltaY);
    };
    svg.onkeydown = (event) => {
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (way && event.shiftKey) this.#pan(way[0] * PAN_STEP, way[1] * PAN_STEP);
    };
    svg.onclick = (event) => this.#isSketch && this.#zoomTo(event);
    find("#tree-fit").onclick = () => {
      this.#isFitted = true;
      this.show(this.#shown);
    };
    find("#zoom-in").onclick = () => this.#zoom(ZOOM_IN);
    find("#zoom-out").onclick = () => this.#zoom(ZOOM_OUT);
    new ResizeObserver(() => this.show(this.#shown, true)).observe(find("#tree-panel"));
  }

  get #levelHeight() {
    return LEVEL_HEIGHT + (this.#shown?.grammar.hasFields ? FIELD_HEIGHT : 0);
  }

  /** The scales at which the tree fits, across and down. */
  get #fitting() {
    const [width, levels] = this.#shown?.size ?? [0, 0];
    return {
      x: Math.max(1, this.#svg.clientWidth - 2 * FIT_MARGIN) / (width + MARGIN),
      y: Math.max(1, this.#svg.clientHeight - 2 * FIT_MARGIN) / (levels * this.#levelHeight + MARGIN),
    };
  }

  get #isSketch() {
    return this.#scale < LABELLED_SCALE;
  }

  /** A sketch shrinks in neither direction more than it must, or a wide tree would be a line. */
  get #scales() {
    if (!this.#isSketch) return { x: this.#scale, y: this.#scale };
    const { x, y } = this.#fitting;
    return { x: clamp(x, this.#scale, LABELLED_SCALE), y: clamp(y, this.#scale, 1) };
  }

  get #size() {
    const { x, y } = this.#scales;
    return { width: this.#svg.clientWidth / x, height: this.#svg.clientHeight / y };
  }

  #fit() {
    this.#scale = Math.min(this.#fitting.x, this.#fitting.y, 1);
    const [treeWidth] = this.#shown?.size ?? [0];
    this.#corner = { x: (treeWidth - this.#size.width) / 2, y: -MARGIN - FIT_MARGIN / this.#scales.y };
    this.#job.request();
  }

  /** @param {ShownTree | null} shown */
  show(shown, isNew = shown?.run !== this.#shown?.run || shown?.isRepaired !== this.#shown?.isRepaired) {
    this.#shown = shown;
    if (this.#isFitted) return this.#fit();
    const focus = shown?.isRepaired ? (shown.run.recovery?.errors[0].node ?? [0, 0]) : shown?.moment.newest;
    if (shown && focus) this.#follow(shown, focus, isNew);
    this.#pan(0, 0);
  }

  /** @param {[x: number, level: number]} node a leaf of the repaired tree */
  revealRepair(node) {
    if (!this.#shown?.isRepaired || this.#isFitted) return;
    this.#follow(this.#shown, node, false);
    this.#pan(0, 0);
  }

  /** @param {ShownTree} shown @param {number[]} node @param {boolean} isNew */
  #follow(shown, [x, level], isNew) {
    const [treeWidth, levels] = shown.size;
    if (isNew && this.#svg.clientWidth)
      this.#scale = clamp(Math.min(this.#fitting.x, this.#fitting.y), READABLE_SCALE, 1);
    // A tree that fits stands still. Otherwise the view moves just enough to hold the node.
    const { width, height } = this.#size;
    const y = level * this.#levelHeight;
    this.#corner.x =
      treeWidth <= width
        ? (treeWidth - width) / 2
        : clamp(clamp(this.#corner.x, x - width * 0.75, x - width * 0.25), 0, treeWidth - width);
    // A reduction's children are below its node.
    const lowest = shown.moment.lr ? Math.min(level + 1, levels - 1) * this.#levelHeight : y;
    this.#corner.y = Math.max(
      -MARGIN,
      clamp(isNew ? -MARGIN : this.#corner.y, lowest - height + MARGIN, y - 2 * this.#levelHeight),
    );
  }

  /** @param {number} right @param {number} down */
  #pan(right, down) {
    this.#isFitted = false;
    const [{ width, height }, [treeWidth, levels]] = [this.#size, this.#shown?.size ?? [0, 0]];
    const x = clamp(this.#corner.x + right / this.#scales.x, MARGIN - width, treeWidth - MARGIN);
    const y = clamp(this.#corner.y + down / this.#scales.y, -height / 2, (levels - 1) * this.#levelHeight);
    this.#corner = { x, y };
    this.#job.request();
  }

  /** @param {number} factor */
  #zoom(factor) {
    const before = this.#size.width;
    this.#scale = clamp(this.#scale * factor, Math.min(this.#fitting.x, this.#fitting.y, LABELLED_SCALE), 2);
    this.#pan(((before - this.#size.width) / 2) * this.#scales.x, 0);
  }

  /** Shows at full size the node of a sketch that is nearest to a click. @param {MouseEvent} event */
  #zoomTo({ clientX, clientY }) {
    const { left, top } = this.#svg.getBoundingClientRect();
    const distance = (/** @type {SketchNode} */ [x, level]) => {
      const [across, down] = this.#onScreen(x, level);
      return Math.hypot(across + left - clientX, down + top - clientY);
    };
    const [nearest] = this.#dots.toSorted((one, other) => distance(one) - distance(other));
    if (!nearest) return;
    this.#scale = 1;
    this.#corner = { x: nearest[0] - this.#size.width / 2, y: nearest[1] * this.#levelHeight - this.#size.height / 2 };
    this.#pan(0, 0);
  }

  /** @param {number} x @param {number} level */
  #onScreen(x, level) {
    const scales = this.#scales;
    return [(x - this.#corner.x) * scales.x, (level * this.#levelHeight - this.#corner.y) * scales.y];
  }

  /** @param {SketchNode[]} dots */
  #drawSketch(dots) {
    this.#dots = dots;
    const paths = { edges: "", rules: "", tokens: "" };
    for (const [x, level, parentX, isToken] of dots) {
      const [across, down] = this.#onScreen(x, level);
      paths[isToken ? "tokens" : "rules"] += `M${across} ${down}h0`;
      if (parentX !== null) paths.edges += `M${across} ${down}L${this.#onScreen(parentX, level - 1).join(" ")}`;
    }
    this.#drawing.removeAttribute("transform");
    const drawn = Object.entries(paths).map(([kind, d]) => shape("path", { class: `sketch ${kind}`, d }));
    this.#drawing.replaceChildren(...drawn);
  }

  async #draw() {
    if (!this.#shown) return this.#drawing.replaceChildren();
    const [{ grammar, run, moment, isRepaired }, { x, y }, { width, height }] = [this.#shown, this.#corner, this.#size];
    const whole = (/** @type {number} */ value) => clamp(Math.floor(value), 0, 2 ** 32 - 1);
    const across = { start: whole(x), end: whole(x + width) };
    const levels = { start: whole(y / this.#levelHeight), end: whole((y + height) / this.#levelHeight) + 2 };
    const view = { run: run.id, repaired: isRepaired, step: moment.step, across, levels };
    find("#tree-legend").hidden = this.#isSketch;
    find("#sketch-hint").hidden = !this.#isSketch;
    if (this.#isSketch) return this.#drawSketch(await call("sketch", view));
    const nodes = await call("tree", view);
    // Places are relative to the corner, since SVG loses precision far from its origin.
    const edges = nodes.map((node) => {
      if (node.parentX === null) return "";
      const from = clamp(node.parentX - x, -MARGIN, width + MARGIN);
      return `M${from} ${(node.level - 1) * this.#levelHeight - y + HALF_BOX}v11H${node.x - x}v${this.#levelHeight - 2 * HALF_BOX - 11}`;
    });
    const newestStep = isRepaired ? null : moment.step - 1;
    const boxes = nodes.map((node) =>
      this.#node(grammar, node, node.x - x, node.level * this.#levelHeight - y, node.step === newestStep),
    );
    this.#drawing.setAttribute("transform", `scale(${this.#scale})`);
    this.#drawing.replaceChildren(shape("path", { d: edges.join("") }), ...boxes);
  }

  /** @param {Analysed} grammar @param {TreeNode} node @param {number} x @param {number} y @param {boolean} isNewest */
  #node(grammar, node, x, y, isNewest) {
    const made = nodeShape(node, x, y, node.rule === null ? undefined : ABOVE_NUMBERS);
    made.classList.toggle("deep", node.appliedAt < node.step);
    made.classList.toggle("newest", isNewest && node.ignored === null);
    if (node.ignored !== null) {
      made.classList.add("ignored");
      made.append(shape("title", {}, `Ignored ${node.ignored || "text"}`));
    }
    if (node.repair !== null) made.append(shape("title", {}, REPAIRS[node.repair]));
    if (node.rule !== null) {
      const applied = node.order ? `, and ${node.order} in the order of application` : "";
      const rule = `Rule ${ruleNumber(grammar, node.rule)}: ${ruleText(grammar.rules[node.rule])}`;
      made.append(
        shape("text", { class: "number left", x: -4, y: -HALF_BOX - 7 }, String(node.left)),
        shape("text", { class: "number order", x: 4, y: -HALF_BOX - 7 }, String(node.order || "")),
        shape("title", {}, `${rule}\nPlace ${node.left} in the left parse${applied}`),
      );
    }
    made.onpointerenter = () => {
      input.editor.mark("linked", node.span[0] < node.span[1] ? [[...node.span, "linked"]] : []);
      input.editor.reveal(node.span[0]);
    };
    made.onclick = () => this.#goTo(node.appliedAt);
    return made;
  }
}
