// The tree as rows that fold. The server sends those in view.

import { input } from "./documents.js";
import { clamp, element, find } from "./dom.js";
import { Job } from "./job.js";
import { List } from "./list.js";
import { REPAIRS } from "./node-shape.js";
import { ruleNumber, ruleText } from "./rules.js";
import { call } from "./server.js";

const [INDENT, LEAST_INDENT] = [12, 3];
/** How much of the width indentation may take. */
const INDENTED_SHARE = 0.35;

export class Outline {
  /** @type {ShownTree | null} */
  #shown = null;
  #isFolded = false;
  /** The rows that differ from that. @type {Set<number>} */
  #toggled = new Set();
  /** Where the chosen row is among the visible ones. */
  #place = 0;
  /** What to go to next. @type {{node: number} | {cursor: number} | null} */
  #target = null;
  #list = new List(find("#outline"), 0, (rows) => this.#draw(rows));
  #job = new Job(() => this.#refresh());
  #goTo;

  /** @param {(step: number) => void} goTo */
  constructor(goTo) {
    this.#goTo = goTo;
    this.#list.box.onkeydown = (event) => this.#pressKey(event);
    find("#fold-all").onclick = () => this.#foldAll(true);
    find("#unfold-all").onclick = () => this.#foldAll(false);
    const { area } = input.editor;
    document.addEventListener("selectionchange", () => {
      if (document.activeElement !== area || !this.#shown) return;
      input.editor.mark("linked", []);
      this.#reveal({ cursor: input.editor.cursor });
    });
  }

  get #folds() {
    return { isFolded: this.#isFolded, toggled: [...this.#toggled].sort((one, other) => one - other) };
  }

  /** @param {ShownTree | null} shown */
  show(shown) {
    const before = this.#shown;
    this.#shown = shown;
    const isNew = !isSameTree(shown, before);
    if (isNew) this.#toggled.clear();
    const newest = shown?.isStepping ? shown.moment.newest : null;
    if (newest && shown?.moment !== before?.moment) this.#target = { node: newest[2] };
    else if (isNew) this.#target = { cursor: input.editor.cursor };
    this.#job.request();
  }

  /** @param {{node: number} | {cursor: number}} target */
  #reveal(target) {
    this.#target = target;
    this.#job.request();
  }

  async #refresh() {
    const shown = this.#shown;
    if (!shown) return this.#list.show(0);
    const tree = { run: shown.run.id, repaired: shown.isRepaired };
    const target = this.#target;
    this.#target = null;
    const found = target && (await call("reveal", { ...tree, folds: this.#folds, target }));
    if (!isSameTree(shown, this.#shown)) return;
    if (found) {
      for (const row of found.hiding) this.#toggle(row);
      this.#place = found.place;
    }
    const length = await call("outlineLength", { ...tree, folds: this.#folds });
    this.#list.show(length, found?.place);
  }

  /** @param {number} row */
  #toggle(row) {
    if (!this.#toggled.delete(row)) this.#toggled.add(row);
  }

  /** @param {OutlineRow} row */
  #fold(row) {
    this.#toggle(row.row);
    this.#job.request();
  }

  /** @param {boolean} isFolded */
  #foldAll(isFolded) {
    this.#isFolded = isFolded;
    this.#toggled.clear();
    this.#reveal({ node: 0 });
  }

  /** @param {Interval} rows @returns {Promise<OutlineRow[]>} */
  async #fetch(rows) {
    if (!this.#shown) return [];
    const { run, moment, isRepaired } = this.#shown;
    return call("outline", { run: run.id, repaired: isRepaired, step: moment.step, folds: this.#folds, rows });
  }

  /** Marks its text in the input. @param {number} place */
  async #choose(place) {
    this.#place = clamp(place, 0, this.#list.count - 1);
    this.#list.show(this.#list.count, this.#place);
    const [row] = await this.#fetch({ start: this.#place, end: this.#place + 1 });
    if (!row) return;
    input.editor.mark("linked", row.span[0] < row.span[1] ? [[...row.span, "linked"]] : []);
    input.editor.reveal(row.span[0]);
  }

  /** @param {KeyboardEvent} event */
  async #pressKey(event) {
    const { key } = event;
    if (!["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "Enter"].includes(key)) return;
    // The same keys step the parse.
    event.stopPropagation();
    event.preventDefault();
    if (key === "ArrowUp") return this.#choose(this.#place - 1);
    if (key === "ArrowDown") return this.#choose(this.#place + 1);
    const [row] = await this.#fetch({ start: this.#place, end: this.#place + 1 });
    if (!row) return;
    if (key === "Enter") this.#goTo(row.appliedAt);
    else if (row.isFolded === (key === "ArrowRight")) this.#fold(row);
    else if (key === "ArrowLeft") this.#reveal({ node: row.parentNode });
    else await this.#choose(this.#place + 1);
  }

  /** @param {Interval} places */
  async #draw(places) {
    const grammar = this.#shown?.grammar;
    const rows = await this.#fetch(places);
    if (!grammar || !rows.length) return [];
    // Deep in a tree, only the levels in view are indented.
    const room = this.#list.box.clientWidth * INDENTED_SHARE;
    const depths = rows.map((row) => row.depth);
    const deepest = Math.max(...depths);
    const base = deepest * INDENT > room ? Math.min(...depths) : 0;
    const indent = clamp(room / (deepest - base), LEAST_INDENT, INDENT);
    return rows.map((row, at) => {
      const made = this.#row(grammar, row, places.start + at);
      made.style.paddingLeft = `${Math.min((row.depth - base) * indent, room)}px`;
      return made;
    });
  }

  /** @param {Analysed} grammar @param {OutlineRow} row @param {number} place */
  #row(grammar, row, place) {
    const marker = element("span", "marker");
    const text = element("span", row.isToken ? "is-terminal" : "faint", row.text.replace(/\s+/g, " ") || "ε");
    if (row.isToken) text.textContent = row.text.replace(/\r\n?|\n/g, "↵");
    const made = element("div", "row clickable", marker);
    if (row.field !== null) made.append(element("span", "field is-label", `${row.field}:`));
    made.append(element("span", "is-nonterminal", chain(row.names)));
    if (row.nodeName !== null) made.append(element("span", "node-name", row.nodeName));
    if (row.ignored !== null) {
      made.append(element("span", "lexeme is-comment", row.ignored || "ignored"));
      text.className = "faint";
      text.textContent = text.textContent.replaceAll(" ", "␣").replaceAll("\t", "⇥");
    }
    if (row.repair !== null) {
      made.classList.add(row.repair);
      made.append(element("span", "repair", row.repair));
      text.className = "spelling";
    }
    made.append(text);
    made.role = "treeitem";
    made.ariaLevel = String(row.depth + 1);
    made.ariaCurrent = String(place === this.#place);
    made.classList.toggle("ahead", row.isAhead);
    made.title = description(grammar, row);
    if (row.isFolded !== null) made.ariaExpanded = String(!row.isFolded);
    made.onclick = (event) => {
      if (event.target === marker && row.isFolded !== null) this.#fold(row);
      else if (event.detail === 2) this.#goTo(row.appliedAt);
      return this.#choose(place);
    };
    return made;
  }
}

/** @param {ShownTree | null} one @param {ShownTree | null} other */
function isSameTree(one, other) {
  return one?.run === other?.run && one?.isRepaired === other?.isRepaired;
}

/** The ends of a chain of only children. @param {string[]} names */
function chain(names) {
  if (names.length <= 2) return names.join("›");
  return `${names[0]}…${names.at(-1)}`;
}

/** @param {Analysed} grammar @param {OutlineRow} row */
function description(grammar, { names, leftOut, rule, text, repair }) {
  if (rule === null) return repair ? `${text}\n${REPAIRS[repair]}` : text;
  const whole = leftOut ? names.toSpliced(1, 0, `${leftOut} more`) : names;
  return `${whole.join(" › ")}\nRule ${ruleNumber(grammar, rule)}: ${ruleText(grammar.rules[rule])}`;
}
