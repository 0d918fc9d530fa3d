// The panels that describe one moment of a parse: the state just before a step.

import { button, element, find, unlisted } from "./dom.js";
import { lrReasons, lrStack } from "./lr-moment.js";
import { goToRule, ruleName, ruleText, symbolClass } from "./rules.js";

/** @param {Analysed} grammar @param {Moment} moment */
function stack(grammar, moment) {
  if (moment.lr) return lrStack(moment, moment.lr);
  const { symbols, hasMore } = moment.stack;
  const items = symbols.flatMap(({ depth, name, rules }, at) => {
    const item = element("li", symbolClass(name), name);
    item.title = name;
    if (rules.length) {
      item.classList.add(depth ? "landing" : "rewritten");
      item.append(
        element("small", "", `${depth ? "↳ deep" : "by"} ${rules.map((rule) => ruleName(grammar, rule)).join(", ")}`),
      );
    }
    const skipped = at && depth - symbols[at - 1].depth - 1;
    return skipped ? [element("li", "faint", `⋮ ${skipped} more`), item] : [item];
  });
  return [...items, element("li", "faint", hasMore ? "⋮" : items.length ? "bottom" : "empty")];
}

/** @param {Rule} rule @param {string} reason @param {boolean} isTaken */
const option = (rule, reason, isTaken) =>
  element(
    "div",
    isTaken ? "option taken" : "option",
    button("link", () => goToRule(rule), element("code", "", ruleText(rule))),
    element("div", "note", reason),
  );

/** @param {Analysed} grammar @param {Moment} moment */
function options(grammar, moment) {
  if (moment.lr) return lrReasons(grammar, moment, moment.lr);
  const { kind, operand, lookahead } = moment.row;
  const top = moment.stack.symbols[0]?.name;
  const state = element(
    "p",
    "",
    ...(top ? [element("code", symbolClass(top), top), " is on top"] : ["The stack is empty"]),
    ", and ",
    element("code", "is-terminal", lookahead),
    " is next.",
  );
  const outcome = {
    match: "✓ They match.",
    accept: "✓ The input is accepted.",
    error: `✗ ${operand}`,
    push: `The last token goes onto ${operand}.`,
    call: `${operand} is called.`,
    run: `${operand} runs.`,
  }[kind];
  /** @type {HTMLElement[]} */
  const made = outcome ? [state, element("p", `kind-${kind}`, outcome)] : [state];
  if (kind === "deep" && moment.rule !== null) {
    made.push(option(grammar.rules[moment.rule], "✓ applies further down, as no rule of the top can", true));
  }
  for (const [rule, obstacle] of moment.options) {
    const isTaken = rule === moment.rule;
    const reason = isTaken
      ? "✓ applies: it predicts the lookahead and is allowed"
      : obstacle
        ? `✗ ${obstacle}`
        : "○ possible, but not taken";
    made.push(option(grammar.rules[rule], reason, isTaken));
  }
  return [...made, ...unlisted(moment.optionCount - moment.options.length)];
}

/** @param {Moment} moment */
function userStacks({ userStacks: stacks }) {
  const line = (/** @type {Moment["userStacks"][0]} */ { name, size, top }) =>
    element(
      "div",
      "",
      element("span", "is-label", name),
      element("span", "faint", ` (${size}) `),
      top.join(" "),
      size > top.length ? " …" : "",
    );
  return stacks.length ? stacks.map(line) : [element("span", "faint", "none declared")];
}

/** @param {Moment} moment */
const output = ({ output: { omitted, earlier, newest } }) => [
  element("span", "faint", omitted ? `⋮ ${omitted} bytes before\n` : ""),
  earlier,
  element("ins", "", newest),
];

/** In a large LR state, the item behind the step may be far down. */
function revealItem() {
  const [panel, item] = [find("#options"), document.querySelector("#options .item.taken")];
  if (!panel.querySelector(".item")) return;
  panel.scrollTop = 0;
  item?.scrollIntoView({ block: "nearest" });
}

/** @param {{grammar: Analysed, moment: Moment} | null} shown */
export function showMoment(shown) {
  find("#stack").replaceChildren(...(shown ? stack(shown.grammar, shown.moment) : []));
  find("#options").replaceChildren(...(shown ? options(shown.grammar, shown.moment) : []));
  revealItem();
  find("#user-stacks").replaceChildren(...(shown ? userStacks(shown.moment) : []));
  find("#output").replaceChildren(...(shown ? output(shown.moment) : []));
  find("#output").scrollTop = find("#output").scrollHeight;
}
