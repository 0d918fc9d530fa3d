// One moment of an LR parse: the stack with its states, and the items that explain the step.

import { button, element, unlisted } from "./dom.js";
import { itemText, lookaheads } from "./lr-automaton.js";
import { openState } from "./lr-views.js";
import { symbolClass, symbolName } from "./rules.js";

/** @param {number} state */
const stateLink = (state, text = String(state)) => button("link state", () => openState(state), text);

/** With its top on the right, as in the textbooks. @param {LrRow} row */
export function stackLine({ symbols, states, popped }) {
  const state = (/** @type {number} */ depth) => element("span", "state", String(states[depth]));
  const entries = symbols.map((name, depth) => [" ", symbolName(name), " ", state(depth)]);
  const [handle, rest] = [entries.slice(0, popped), entries.slice(popped)].map((part) => part.reverse().flat());
  const marked = handle.length ? [" ", element("span", "handle", ...handle.slice(1))] : [];
  const bottom = [states[symbols.length] ? "… " : "", state(symbols.length)];
  return element("span", "read", element("span", "", ...bottom, ...rest, ...marked));
}

/** @param {Moment} moment @param {LrMoment} lr */
export function lrStack({ stack: { symbols, hasMore }, row }, { states }) {
  const items = symbols.map(({ depth, name }) => {
    const item = element("li", symbolClass(name), element("span", "", symbolName(name)), stateLink(states[depth]));
    item.title = name;
    item.classList.toggle("rewritten", depth < (row.lr?.popped ?? 0));
    return item;
  });
  return [...items, element("li", "faint", ...(hasMore ? ["⋮"] : [element("span", "", "bottom"), stateLink(0)]))];
}

/** @param {Analysed} grammar @param {Moment} moment @param {LrMoment} lr */
export function lrReasons(grammar, { row: { kind, operand, lookahead } }, { states, items, itemCount, goto }) {
  const outcome = {
    shift: ["Shift it, and go to ", stateLink(Number(operand), `state ${operand}`), "."],
    reduce: goto && [
      "Reduce; from ",
      stateLink(goto.from, `state ${goto.from}`),
      `, ${goto.left} goes to `,
      stateLink(goto.to, `state ${goto.to}`),
      ".",
    ],
    accept: ["✓ The input is accepted."],
  }[kind] ?? [`✗ ${operand}`];
  const heading = element(
    "div",
    "situation",
    element(
      "div",
      "",
      stateLink(states[0], `State ${states[0]}`),
      " is on top, and ",
      element("code", "is-terminal", lookahead),
      " is next.",
    ),
    element("div", `kind-${kind}`, ...outcome),
  );
  const lines = items.map(([item, isUsed]) => {
    const after = element("span", "faint", lookaheads(grammar, item));
    after.title = `Lookaheads: ${after.textContent}`;
    const line = element("div", `option item ${item.isKernel ? "kernel" : "closure"}`, itemText(item), after);
    line.classList.toggle("taken", isUsed);
    return line;
  });
  return [heading, ...lines, ...unlisted(itemCount - items.length)];
}
