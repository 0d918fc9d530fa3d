// A list of any length, of which only the visible rows exist.

import { clamp, element } from "./dom.js";
import { Job } from "./job.js";

const ROW_HEIGHT = 22;
/** Browsers cap an element's height, so past this a pixel scrolls more than a pixel's worth. */
const TALLEST = 8_000_000;

/** @param {string} className @param {(Node | string)[]} cells */
export function row(className, cells) {
  const cell = (/** @type {Node | string} */ content) => {
    const made = content instanceof HTMLElement ? content : element("span", "", content);
    made.title ||= made.textContent?.slice(0, 1000) ?? "";
    return made;
  };
  return element("div", `row ${className}`, ...cells.map(cell));
}

/** @param {() => unknown} onClick @param {(Node | string)[]} cells */
export function clickableRow(onClick, cells) {
  const made = row("clickable", cells);
  made.onclick = onClick;
  return made;
}

export class List {
  count = 0;
  #pane = element("div", "pane");
  #headings;
  #job;

  /**
   * @param {HTMLElement} box @param {number} headings how many of the rows that `draw` gives stay on top
   * @param {(rows: Interval) => Promise<HTMLElement[]>} draw
   */
  constructor(box, headings, draw) {
    this.box = box;
    this.extent = element("div", "", this.#pane);
    this.#headings = headings;
    this.#job = new Job(async () => {
      if (!box.clientHeight) return;
      const start = this.#first;
      this.#pane.replaceChildren(...(await draw({ start, end: Math.min(start + this.#fitting + 1, this.count) })));
    });
    box.classList.add("list");
    box.tabIndex = 0;
    box.append(this.extent);
    box.onscroll = () => this.#job.request();
    new ResizeObserver(() => this.show(this.count)).observe(box);
  }

  get #fitting() {
    return Math.max(1, Math.floor(this.box.clientHeight / ROW_HEIGHT) - this.#headings);
  }

  get #hidden() {
    return Math.max(0, this.count - this.#fitting);
  }

  get #pixelsPerRow() {
    return Math.min(ROW_HEIGHT, TALLEST / this.#hidden);
  }

  get #first() {
    return clamp(Math.round(this.box.scrollTop / this.#pixelsPerRow), 0, this.#hidden);
  }

  /** @param {number} count @param {number} [revealed] a row to scroll to */
  show(count, revealed) {
    this.count = count;
    this.#pane.style.width = `${this.box.clientWidth}px`;
    this.#pane.style.height = `${this.box.clientHeight}px`;
    // A great height is rounded, which would keep the last row out of reach.
    const slack = this.#pixelsPerRow < ROW_HEIGHT ? ROW_HEIGHT : 0;
    this.extent.style.height = `${this.box.clientHeight + Math.ceil(this.#hidden * this.#pixelsPerRow) + slack}px`;
    if (revealed !== undefined && (revealed < this.#first || revealed >= this.#first + this.#fitting)) {
      this.box.scrollTop = (revealed - Math.floor(this.#fitting / 2)) * this.#pixelsPerRow;
    }
    this.#job.request();
  }
}
