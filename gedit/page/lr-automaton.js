// What the LR views share: the automaton's outline, and how its parts are worded.

import { element } from "./dom.js";
import { terminalName } from "./rules.js";
import { call } from "./server.js";

/** @type {WeakMap<Analysed, Promise<Automaton>>} */
const asked = new WeakMap();

/** The server builds it when this is first called for a grammar. @param {Analysed} grammar */
export function automatonOf(grammar) {
  const automaton = asked.get(grammar) ?? call("automaton", { grammar: grammar.id });
  asked.set(grammar, automaton);
  return automaton;
}

/** @param {LrAction} action */
export const actionText = (action) =>
  action.kind === "reduce"
    ? `reduce ${action.production.text}`
    : action.kind === "accept"
      ? "accept"
      : `${action.kind} ${action.state}`;

/** @param {Analysed} grammar @param {Item} item */
export const lookaheads = (grammar, item) => item.lookaheads.map((index) => terminalName(grammar, index)).join(" ");

/** @param {Item} item */
export const itemText = ({ text }) =>
  element(
    "span",
    "",
    ...text.split(/(?<= )(•)(?= |$)/).map((piece, at) => (at % 2 ? element("b", "dot", piece) : piece)),
  );
