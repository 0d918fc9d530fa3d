// The derivation tree. The server lays it out, and sends the nodes that are in view.

import { input } from "./documents.js";
import { clamp, find, shape } from "./dom.js";
import { ZOOM_IN, ZOOM_OUT, followGestures } from "./gestures.js";
import { Job } from "./job.js";
import { ruleNumber, ruleText } from "./rules.js";
import { call } from "./server.js";

const [LEVEL_HEIGHT, HALF_BOX, MARGIN, PAN_STEP] = [56, 10, 30, 80];
/** As in the server's layout. */
const [LABEL_CHARACTERS, CHARACTER_WIDTH] = [16, 8];

export class Tree {
  /** @type {{grammar: Analysed, run: Run, moment: Moment} | null} */
  #shown = null;
  /** The point of the drawing at the top left corner. */
  #corner = { x: 0, y: -MARGIN };
  #scale = 1;
  #svg = find("#tree");
  #drawing = shape("g", {});
  #job = new Job(() => this.#draw());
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
    find("#zoom-in").onclick = () => this.#zoom(ZOOM_IN);
    find("#zoom-out").onclick = () => this.#zoom(ZOOM_OUT);
    new ResizeObserver(() => this.show(this.#shown, true)).observe(find("#tree-panel"));
  }

  get #size() {
    return { width: this.#svg.clientWidth / this.#scale, height: this.#svg.clientHeight / this.#scale };
  }

  /** @param {{grammar: Analysed, run: Run, moment: Moment} | null} shown */
  show(shown, isNew = shown?.run !== this.#shown?.run) {
    this.#shown = shown;
    if (shown?.moment.newest) {
      const [x, level] = shown.moment.newest;
      const [treeWidth, levels] = shown.run.treeSize;
      const [treeHeight, { clientWidth, clientHeight }] = [levels * LEVEL_HEIGHT + MARGIN, this.#svg];
      if (isNew && clientWidth)
        this.#scale = clamp(Math.min(clientWidth / (treeWidth + MARGIN), clientHeight / treeHeight), 0.85, 1);
      // A tree that fits stands still. Otherwise the view moves just enough to hold the newest node.
      const { width, height } = this.#size;
      const y = level * LEVEL_HEIGHT;
      this.#corner.x =
        treeWidth <= width
          ? (treeWidth - width) / 2
          : clamp(clamp(this.#corner.x, x - width * 0.75, x - width * 0.25), 0, treeWidth - width);
      // A reduction's children are below its node.
      const lowest = shown.moment.lr ? Math.min(level + 1, levels - 1) * LEVEL_HEIGHT : y;
      this.#corner.y = Math.max(
        -MARGIN,
        clamp(isNew ? -MARGIN : this.#corner.y, lowest - height + MARGIN, y - 2 * LEVEL_HEIGHT),
      );
    }
    this.#pan(0, 0);
  }

  /** @param {number} right @param {number} down */
  #pan(right, down) {
    const [{ width, height }, [treeWidth, levels]] = [this.#size, this.#shown?.run.treeSize ?? [0, 0]];
    const x = clamp(this.#corner.x + right / this.#scale, MARGIN - width, treeWidth - MARGIN);
    const y = clamp(this.#corner.y + down / this.#scale, -height / 2, (levels - 1) * LEVEL_HEIGHT);
    this.#corner = { x, y };
    this.#job.request();
  }

  /** @param {number} factor */
  #zoom(factor) {
    const before = this.#size.width;
    this.#scale = clamp(this.#scale * factor, 0.25, 2);
    this.#pan(((before - this.#size.width) / 2) * this.#scale, 0);
  }

  async #draw() {
    if (!this.#shown) return this.#drawing.replaceChildren();
    const [{ grammar, run, moment }, { x, y }, { width, height }] = [this.#shown, this.#corner, this.#size];
    const whole = (/** @type {number} */ value) => Math.max(0, Math.floor(value));
    const across = { start: whole(x), end: whole(x + width) };
    const levels = { start: whole(y / LEVEL_HEIGHT), end: whole((y + height) / LEVEL_HEIGHT) + 2 };
    const nodes = await call("tree", { run: run.id, step: moment.step, across, levels });
    // Places are relative to the corner, since SVG loses precision far from its origin.
    const edges = nodes.map((node) => {
      if (node.parentX === null) return "";
      const from = clamp(node.parentX - x, -MARGIN, width + MARGIN);
      return `M${from} ${(node.level - 1) * LEVEL_HEIGHT - y + HALF_BOX}v11H${node.x - x}v${LEVEL_HEIGHT - 2 * HALF_BOX - 11}`;
    });
    const boxes = nodes.map((node) =>
      this.#node(grammar, node, node.x - x, node.level * LEVEL_HEIGHT - y, node.step === moment.step - 1),
    );
    this.#drawing.setAttribute("transform", `scale(${this.#scale})`);
    this.#drawing.replaceChildren(shape("path", { d: edges.join("") }), ...boxes);
  }

  /** @param {Analysed} grammar @param {TreeNode} node @param {number} x @param {number} y @param {boolean} isNewest */
  #node(grammar, node, x, y, isNewest) {
    const characters = [...node.label.replaceAll("\n", "↵").replaceAll("\r", "").replaceAll(" ", "␣")];
    if (characters.length > LABEL_CHARACTERS) characters.splice(LABEL_CHARACTERS - 1, Infinity, "…");
    const width = characters.length * CHARACTER_WIDTH + 12;
    const kinds = [
      node.rule === null ? "terminal" : "nonterminal",
      node.appliedAt < node.step && "deep",
      isNewest && "newest",
    ];
    const made = shape(
      "g",
      { class: kinds.filter(Boolean).join(" "), transform: `translate(${x} ${y})` },
      shape("rect", {
        x: -width / 2,
        y: -HALF_BOX,
        width,
        height: 2 * HALF_BOX,
        rx: node.rule === null ? HALF_BOX : 3,
      }),
      shape("text", {}, characters.join("")),
    );
    if (node.rule !== null) {
      const rule = `Rule ${ruleNumber(grammar, node.rule)}: ${ruleText(grammar.rules[node.rule])}`;
      made.append(
        shape("text", { class: "number left", x: -4, y: -HALF_BOX - 7 }, String(node.left)),
        shape("text", { class: "number order", x: 4, y: -HALF_BOX - 7 }, String(node.order)),
        shape(
          "title",
          {},
          `${rule}\nPlace ${node.left} in the left parse, and ${node.order} in the order of application`,
        ),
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
