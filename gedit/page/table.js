// The LL table, drawn only where visible in both directions.

import { clamp, element } from "./dom.js";
import { List, row } from "./list.js";
import { goToRule, ruleNumber, ruleText, terminalName } from "./rules.js";
import { call } from "./server.js";

export class Table {
  /** @type {Analysed | null} */
  #grammar = null;
  #lit = { top: -1, lookahead: -1 };
  #list;
  #widths;

  /** @param {HTMLElement} box @param {{name: number, cell: number}} widths */
  constructor(box, widths) {
    this.#widths = widths;
    this.#list = new List(box, 1, (rows) => this.#draw(rows));
  }

  /** @param {Analysed | null} grammar @param {string} [top] @param {string} [lookahead] these name the cell in use */
  show(grammar, top = "", lookahead = "") {
    const { box, extent } = this.#list;
    const { name, cell } = this.#widths;
    this.#grammar = grammar;
    this.#lit = {
      top: grammar?.nonterminals.indexOf(top) ?? -1,
      lookahead: grammar?.terminals.indexOf(lookahead) ?? -1,
    };
    extent.style.minWidth = `${name + cell * ((grammar?.terminals.length ?? 0) + 0.5)}px`;
    const left = this.#lit.lookahead * cell;
    const isInView = left >= box.scrollLeft && left + cell <= box.scrollLeft + box.clientWidth - name;
    if (this.#lit.top >= 0 && !isInView) box.scrollLeft = left - cell;
    this.#list.show(grammar?.nonterminals.length ?? 0, this.#lit.top < 0 ? undefined : this.#lit.top);
  }

  /** @param {Interval} rows @returns {Promise<HTMLElement[]>} */
  async #draw(rows) {
    const [grammar, lit, { box }, { name, cell }] = [this.#grammar, this.#lit, this.#list, this.#widths];
    if (!grammar) return [];
    const start = clamp(Math.round(box.scrollLeft / cell), 0, grammar.terminals.length - 1);
    const end = clamp(start + Math.ceil((box.clientWidth - name) / cell), start + 1, grammar.terminals.length);
    const cells = await call("table", { grammar: grammar.id, rows, columns: { start, end } });
    box.style.setProperty("--columns", `${name}px repeat(${end - start}, ${cell}px)`);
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
