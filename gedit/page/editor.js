// A text area with line numbers and marks. Only the visible lines are painted, unless they wrap.

import { element } from "./dom.js";
import { difference, edited, withLineFeeds } from "./text.js";

const LINE_HEIGHT = 19;
const PADDING = 6;
/** While a longer line is in view, the text area shows its own text, without marks. */
const LONGEST_PAINTED = 5000;
/** Where a wrapped line lies depends on all before it, so a larger text scrolls sideways instead. */
const [MOST_WRAPPED_LINES, LONGEST_WRAPPED] = [1000, 50_000];
/** The gutter, and room for a scroll bar. */
const FRAME_WIDTH = 62;

export class Editor {
  /** With its real line ends. */
  text = "";
  /** What the text area holds. Marks and spans are indices into this. */
  shown = "";
  area = element("textarea");
  onEdit = () => {};
  #box;
  #mayWrap;
  /** For each wrapped line, what it was painted from. @type {string[]} */
  #painted = [];
  #paint = element("div", "paint");
  #gutter = element("div", "gutter");
  #lineStarts = [0];
  /** In order, and not overlapping. @type {Mark[]} */
  #colours = [];
  /** @type {Map<string, Mark[]>} */
  #layers = new Map();

  /** @param {HTMLElement} box @param {string} label @param {string} placeholder @param {boolean} mayWrap */
  constructor(box, label, placeholder, mayWrap) {
    this.#mayWrap = mayWrap;
    this.#box = box;
    Object.assign(this.area, { wrap: "off", spellcheck: false, autocapitalize: "off", ariaLabel: label, placeholder });
    this.#paint.ariaHidden = this.#gutter.ariaHidden = "true";
    box.append(this.#paint, this.#gutter, this.area);
    this.area.onscroll = () => (this.#isWrapped ? this.#scrollWrapped() : this.#draw());
    this.area.oninput = () => this.#followEdit();
    new ResizeObserver(() => this.#draw()).observe(box);
  }

  /** @param {string} text */
  load(text) {
    this.text = text;
    this.area.value = this.shown = withLineFeeds(text);
    this.area.setSelectionRange(0, 0);
    this.area.scrollTo(0, 0);
    this.#colours = [];
    this.#layers.clear();
    this.#changed();
  }

  #followEdit() {
    const now = this.area.value;
    const edit = difference(this.shown, now);
    const growth = now.length - this.shown.length;
    this.text = edited(this.text, edit);
    this.shown = now;
    // The marks move with the text until new ones arrive, so that nothing flickers.
    for (const mark of [this.#colours, ...this.#layers.values()].flat()) {
      for (const side of /** @type {const} */ ([0, 1])) {
        if (mark[side] >= edit.start) mark[side] = Math.max(edit.start, mark[side] + growth);
      }
    }
    this.#changed();
  }

  #changed() {
    this.#lineStarts = [0];
    for (let at = this.shown.indexOf("\n"); at >= 0; at = this.shown.indexOf("\n", at + 1))
      this.#lineStarts.push(at + 1);
    const isSmall = this.#lineStarts.length <= MOST_WRAPPED_LINES && this.shown.length <= LONGEST_WRAPPED;
    this.#setWrapped(this.#mayWrap && isSmall);
    this.#draw();
    this.onEdit();
  }

  get #isWrapped() {
    return this.#box.classList.contains("wrapped");
  }

  /** @param {boolean} isWrapped */
  #setWrapped(isWrapped) {
    if (isWrapped === this.#isWrapped) return;
    this.#box.className = isWrapped ? "editor wrapped" : "editor";
    this.area.wrap = isWrapped ? "soft" : "off";
    this.#paint.style.width = "";
    this.#paint.replaceChildren();
    this.#gutter.replaceChildren();
    this.#painted = [];
  }

  /** The end of the selection that moves. */
  get cursor() {
    return this.area.selectionDirection === "backward" ? this.area.selectionStart : this.area.selectionEnd;
  }

  /** How wide it must be for a line of so many characters. @param {number} columns */
  widthFor(columns) {
    return Math.ceil(columns * characterWidth(this.area)) + FRAME_WIDTH;
  }

  /** @param {Mark[]} colours */
  colour(colours) {
    this.#colours = colours;
    this.#draw();
  }

  /** An empty mark covers one character, so that it can be seen. @param {string} layer @param {Mark[]} marks */
  mark(layer, marks) {
    this.#layers.set(
      layer,
      marks.map(([start, end, kind]) => [start, Math.max(end, start + 1), kind]),
    );
    this.#draw();
  }

  get isPlain() {
    return this.#box.classList.contains("plain");
  }

  /** @param {number} index */
  reveal(index) {
    const line = search(this.#lineStarts.length, (at) => this.#lineStarts[at] > index) - 1;
    const { scrollTop, scrollLeft, clientHeight, clientWidth, scrollWidth } = this.area;
    const painted = this.#isWrapped ? this.#paint.children[line] : null;
    const top = painted instanceof HTMLElement ? painted.offsetTop : line * LINE_HEIGHT;
    if (top < scrollTop || top + LINE_HEIGHT + PADDING > scrollTop + clientHeight)
      this.area.scrollTop = top - clientHeight / 2;
    const left = scrollWidth > clientWidth ? (index - this.#lineStarts[line]) * characterWidth(this.area) : 0;
    if (left < scrollLeft || left > scrollLeft + clientWidth - 30) this.area.scrollLeft = left - clientWidth / 2;
    this.#draw();
  }

  /** @param {Span} span */
  select([start, end]) {
    this.area.setSelectionRange(start, end);
    this.area.focus();
    this.reveal(start);
  }

  /** Makes an edit as if it were typed, so that it can be undone. @param {Edit} edit */
  replace({ span, text }) {
    this.select(span);
    // No other call keeps the text area's undo history.
    if (document.execCommand(text ? "insertText" : "delete", false, withLineFeeds(text))) return;
    this.area.setRangeText(withLineFeeds(text), ...span, "end");
    this.#followEdit();
  }

  #scrollWrapped() {
    this.#paint.style.translate = `0 ${PADDING - this.area.scrollTop}px`;
  }

  /** The browser wraps the painted lines as it does those of the text area. Only those that changed are replaced. */
  #drawWrapped() {
    const lines = [...this.#paint.children];
    for (const extra of lines.slice(this.#lineStarts.length)) extra.remove();
    this.#painted = this.#lineStarts.map((start, at) => {
      const end = (this.#lineStarts[at + 1] ?? this.shown.length + 1) - 1;
      const marks = this.#marksOn(start, end).map(([from, to, kind]) => [from - start, to - start, kind]);
      const key = `${this.shown.slice(start, end)}\n${marks}`;
      if (!lines[at]) this.#paint.append(this.#line(start, end));
      else if (key !== this.#painted[at]) lines[at].replaceWith(this.#line(start, end));
      return key;
    });
    const scrollBar = this.area.offsetWidth - this.area.clientWidth;
    this.#paint.style.width = `${this.area.getBoundingClientRect().width - scrollBar}px`;
    this.#scrollWrapped();
  }

  #draw() {
    if (this.#isWrapped) return this.#drawWrapped();
    const { scrollTop, scrollLeft, clientHeight } = this.area;
    const first = Math.max(0, Math.floor((scrollTop - PADDING) / LINE_HEIGHT));
    const starts = this.#lineStarts.slice(first, first + Math.ceil(clientHeight / LINE_HEIGHT) + 2);
    const lines = starts.map((start, at) => [start, (this.#lineStarts[first + at + 1] ?? this.shown.length + 1) - 1]);
    const isPlain = lines.some(([start, end]) => end - start > LONGEST_PAINTED);
    const top = PADDING + first * LINE_HEIGHT - scrollTop;
    this.#box.classList.toggle("plain", isPlain);
    this.#paint.style.translate = `${-scrollLeft}px ${top}px`;
    this.#paint.replaceChildren(...(isPlain ? [] : lines.map(([start, end]) => this.#line(start, end))));
    this.#gutter.style.translate = `0 ${top}px`;
    this.#gutter.textContent = starts.map((_, at) => first + at + 1).join("\n");
  }

  /** @param {number} start @param {number} end */
  #marksOn(start, end) {
    const colours = this.#colours;
    const from = search(colours.length, (at) => colours[at][1] > start);
    const to = search(colours.length, (at) => colours[at][0] > end);
    return [colours.slice(from, to), ...this.#layers.values()]
      .flat()
      .filter((mark) => mark[0] <= end && mark[1] > start);
  }

  /** @param {number} start @param {number} end */
  #line(start, end) {
    const marks = this.#marksOn(start, end);
    // The space stands for the line's end, which can be marked too.
    const text = `${this.shown.slice(start, end)} `;
    const kinds = Array(text.length).fill("");
    for (const [markStart, markEnd, kind] of marks) {
      for (let at = Math.max(markStart, start); at < Math.min(markEnd, end + 1); at++)
        kinds[at - start] += ` is-${kind}`;
    }
    const line = element("div");
    for (let at = 1, runStart = 0; at <= text.length; at++) {
      const splitsPair = (text.charCodeAt(at) & 0xfc00) === 0xdc00;
      if (kinds[at] === kinds[runStart] || splitsPair) continue;
      line.append(element("span", kinds[runStart], text.slice(runStart, at)));
      runStart = at;
    }
    return line;
  }
}

/** @param {HTMLElement} area */
function characterWidth(area) {
  const context = element("canvas").getContext("2d");
  if (!context) return 0;
  const { fontSize, fontFamily } = getComputedStyle(area);
  context.font = `${fontSize} ${fontFamily}`;
  return context.measureText("0").width;
}

/**
 * The first index below `length` for which `isPast` holds, or `length`.
 * @param {number} length @param {(index: number) => boolean} isPast
 */
function search(length, isPast) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
