// The declarations, the rules and the sets.

import { counted, element, find } from "./dom.js";
import { List, clickableRow, row } from "./list.js";
import { goToRule, ruleNumber, ruleText, terminalName } from "./rules.js";
import { call } from "./server.js";

/** @type {Analysed | null} */
let current = null;

/** @param {string} selector @param {string[]} headings @param {(grammar: Analysed, rows: Interval) => Promise<HTMLElement[]>} draw */
const list = (selector, headings, draw) =>
  new List(find(selector), 1, async (rows) => [row("head", headings), ...(current ? await draw(current, rows) : [])]);

/** @param {Analysed} grammar @param {number[]} terminals */
const set = (grammar, terminals) => `{ ${terminals.map((index) => `${terminalName(grammar, index)} `).join("")}}`;

/** @param {string} text */
const showWhole = (text) => find("#whole-set").replaceChildren(text);

const ruleLists = ["#rules", "#legend"].map((selector) =>
  list(selector, ["Number", "Regulation", "Rule"], async (grammar, { start, end }) =>
    grammar.rules.slice(start, end).map((rule, at) => {
      const text = element(
        "span",
        rule.number === null ? "faint" : "",
        rule.text,
        rule.number === null ? "   (synthetic)" : "",
      );
      return clickableRow(
        () => goToRule(rule),
        [ruleNumber(grammar, start + at), element("span", "is-label", rule.regulation), text],
      );
    }),
  ),
);

const sets = list("#sets", ["Nonterminal", "Empty", "First", "Follow"], async (grammar, rows) =>
  (await call("sets", { grammar: grammar.id, rows })).map(([isEmpty, ...members], at) => {
    const name = grammar.nonterminals[rows.start + at];
    const [first, follow] = members.map((terminals) => set(grammar, terminals));
    const cells = [element("span", "is-nonterminal", name), isEmpty ? "yes" : "no", first, follow];
    return clickableRow(() => showWhole(`First(${name}) = ${first}, Follow(${name}) = ${follow}`), cells);
  }),
);

const predict = list("#predict", ["Number", "Rule", "Predict"], async (grammar, rows) =>
  (await call("predict", { grammar: grammar.id, rows })).map((terminals, at) => {
    const cells = [
      ruleNumber(grammar, rows.start + at),
      ruleText(grammar.rules[rows.start + at]),
      set(grammar, terminals),
    ];
    return clickableRow(() => showWhole(`Predict(${cells[1]}) = ${cells[2]}`), cells);
  }),
);

/** @param {Analysed} grammar */
function facts(grammar) {
  const synthetic = grammar.rules.filter((rule) => rule.number === null).length;
  return Object.entries({
    Class: grammar.class,
    Method: grammar.method,
    Start: grammar.starts.join("  "),
    Size: `${counted(grammar.rules.length - synthetic, "rule")} and ${synthetic} synthetic, ${counted(grammar.terminals.length - 1, "terminal")}`,
    Stacks: grammar.stacks.join("  "),
    Funcs: grammar.funcs.join("  "),
    Lexemes: grammar.lexemes.map(([name, pattern]) => `${name} = ${pattern}`).join("\n"),
    Ignored: grammar.ignored.join("\n"),
  }).flatMap(([name, value]) => [element("dt", "", name), element("dd", value ? "" : "faint", value || "none")]);
}

/** @param {Analysed | null} grammar */
export function showAnalysis(grammar) {
  current = grammar;
  find("#facts").replaceChildren(...(grammar ? facts(grammar) : []));
  const isRegulated = grammar?.rules.some((rule) => rule.regulation) ?? false;
  for (const each of ruleLists) each.box.classList.toggle("unregulated", !isRegulated);
  showWhole("$ is the end of input. Choose a row to see its sets whole.");
  for (const each of [...ruleLists, predict]) each.show(grammar?.rules.length ?? 0);
  sets.show(grammar?.nonterminals.length ?? 0);
}
