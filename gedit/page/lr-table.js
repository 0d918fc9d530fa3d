// The action and goto table.

import { element } from "./dom.js";
import { Grid } from "./grid.js";
import { row } from "./list.js";
import { actionText, automatonOf } from "./lr-automaton.js";
import { goToRule, terminalName } from "./rules.js";
import { call } from "./server.js";

const [CHARACTER_WIDTH, PADDING, WIDEST_CELL] = [7, 10, 160];
/** @type {Place} */
const NOWHERE = [-1, -1];

export class LrTable {
  /** @type {{grammar: Analysed, automaton: Automaton, lit: Place, next: Place} | null} */
  #shown = null;
  #requests = 0;
  #grid;
  #widths;
  #openState;

  /** @param {HTMLElement} box @param {Widths} widths @param {(state: number) => void} openState */
  constructor(box, widths, openState) {
    this.#widths = widths;
    this.#openState = openState;
    this.#grid = new Grid(box, (rows, columns) => this.#draw(rows, columns));
  }

  /** @param {Analysed | null} grammar @param {Place} lit the cell in use @param {Goto | null} goto the one after it */
  async show(grammar, lit = NOWHERE, goto = null) {
    const request = ++this.#requests;
    if (grammar !== this.#shown?.grammar) this.#shown = null;
    if (!grammar) return this.#grid.show([0, 0], this.#widths, NOWHERE);
    const automaton = await automatonOf(grammar);
    if (request !== this.#requests) return;
    const { states, productions, lefts, fullest } = automaton;
    const terminals = grammar.terminals.length;
    this.#shown = { grammar, automaton, lit, next: goto ? [goto.from, terminals + lefts.indexOf(goto.left)] : NOWHERE };
    // Wide enough for all the actions of a conflict.
    const needed = fullest * (String(Math.max(states, productions)).length + 2) * CHARACTER_WIDTH + PADDING;
    const cell = Math.max(this.#widths.cell, Math.min(needed, WIDEST_CELL));
    this.#grid.show([states, terminals + lefts.length], { ...this.#widths, cell }, lit);
  }

  /** @param {Interval} rows @param {Interval} columns */
  async #draw(rows, columns) {
    if (!this.#shown) return [];
    const { grammar, automaton, lit, next } = this.#shown;
    const cells = await call("lrTable", { grammar: grammar.id, rows, columns });
    const terminals = grammar.terminals.length;
    const headings = Array.from({ length: columns.end - columns.start }, (_, at) => columns.start + at).map((column) =>
      column < terminals
        ? element("span", "", terminalName(grammar, column))
        : element("span", "is-nonterminal", automaton.lefts[column - terminals]),
    );
    const body = cells.map((line, at) => {
      const state = rows.start + at;
      const made = line.map((actions, offset) => {
        const is = (/** @type {Place} */ place) => place[0] === state && place[1] === columns.start + offset;
        const cell = this.#cell(grammar, actions);
        cell.classList.toggle("goto", columns.start + offset >= terminals);
        cell.classList.toggle("lit", is(lit));
        cell.classList.toggle("next", is(next));
        return cell;
      });
      const name = element("span", state === lit[0] ? "leads here" : "leads", String(state));
      name.onclick = () => this.#openState(state);
      return row("", [name, ...made]);
    });
    return [row("head", ["State", ...headings]), ...body];
  }

  /** @param {Analysed} grammar @param {LrAction[]} actions */
  #cell(grammar, actions) {
    const entry = (/** @type {LrAction} */ action) => {
      if (action.kind === "accept") return element("span", "kind-accept", "acc");
      const text = action.kind === "reduce" ? `r${action.production.number}` : `${action.state}`;
      const made = element("span", `leads kind-${action.kind}`, action.kind === "shift" ? `s${text}` : text);
      made.onclick = () =>
        action.kind === "reduce"
          ? action.production.rule !== null && goToRule(grammar.rules[action.production.rule])
          : this.#openState(action.state);
      return made;
    };
    const entries = actions.flatMap((action, at) => (at ? ["/", entry(action)] : [entry(action)]));
    const cell = element("span", actions.length > 1 ? "conflict" : "", ...entries);
    cell.title = actions.map(actionText).join("\n");
    // The whole cell is the target, unless there is a choice.
    cell.onclick = ({ target }) => target === cell && actions.length === 1 && cell.querySelector("span")?.click();
    return cell;
  }
}
