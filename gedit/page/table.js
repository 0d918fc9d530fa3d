// The LL table.

import { element } from "./dom.js";
import { Grid, widthFor } from "./grid.js";
import { row } from "./list.js";
import { goToRule, ruleNumber, ruleText, terminalName } from "./rules.js";
import { call } from "./server.js";

export class Table {
  /** @type {Analysed | null} */
  #grammar = null;
  #lit = { top: -1, lookahead: -1 };
  #grid;
  #widths;
  #widest;

  /** @param {HTMLElement} box @param {Widths} widths @param {Widths} widest what long names may widen them to */
  constructor(box, widths, widest = widths) {
    this.#widest = widest;
    this.#widths = widths;
    this.#grid = new Grid(box, (rows, columns) => this.#draw(rows, columns));
  }

  /** @param {Analysed | null} grammar @param {string} [top] @param {string} [lookahead] these name the cell in use */
  show(grammar, top = "", lookahead = "") {
    this.#grammar = grammar;
    this.#lit = {
      top: grammar?.nonterminals.indexOf(top) ?? -1,
      lookahead: grammar?.terminals.indexOf(lookahead) ?? -1,
    };
    const [rows, columns] = [grammar?.nonterminals.length ?? 0, grammar?.terminals.length ?? 0];
    const { name, cell } = this.#widths;
    const widths = {
      name: widthFor(grammar?.nonterminals ?? [], name, this.#widest.name),
      cell: widthFor(grammar?.terminals.slice(1) ?? [], cell, this.#widest.cell),
    };
    this.#grid.show([rows, columns], widths, [this.#lit.top, this.#lit.lookahead]);
  }

  /** @param {Interval} rows @param {Interval} columns @returns {Promise<HTMLElement[]>} */
  async #draw(rows, { start, end }) {
    const [grammar, lit] = [this.#grammar, this.#lit];
    if (!grammar) return [];
    const cells = await call("table", { grammar: grammar.id, rows, columns: { start, end } });
    const headings = grammar.terminals.slice(start, end).map((_, at) => terminalName(grammar, start + at));
    const body = cells.map((line, at) => {
      const top = rows.start + at;
      const made = line.map((rules, column) =>
        tableCell(grammar, rules, top === lit.top && start + column === lit.lookahead),
      );
      return row("", [grammar.nonterminals[top], ...made]);
    });
    return [row("head", ["LL table", ...headings]), ...body];
  }
}

/** @param {Analysed} grammar @param {number[]} rules @param {boolean} isLit */
function tableCell(grammar, rules, isLit) {
  const made = element(
    "span",
    rules.length > 1 ? "several" : "",
    rules.map((rule) => ruleNumber(grammar, rule)).join(","),
  );
  made.classList.toggle("lit", isLit);
  made.title = rules.map((rule) => `${ruleNumber(grammar, rule)}  ${ruleText(grammar.rules[rule])}`).join("\n");
  if (rules.length) made.onclick = () => goToRule(grammar.rules[rules[0]]);
  return made;
}
