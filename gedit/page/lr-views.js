// The two views of the LR automaton: its item sets, and its table. They share the chosen state.

import { clamp, counted, element, find } from "./dom.js";
import { Job } from "./job.js";
import { List, clickableRow, row } from "./list.js";
import { actionText, automatonOf, itemText, lookaheads } from "./lr-automaton.js";
import { LrTable } from "./lr-table.js";
import { goToRule, ruleNumber, symbolName, terminalName } from "./rules.js";
import { UNPROCESSABLE, call, isRefusal } from "./server.js";

/** @type {Analysed | null} */
let current = null;
/** With none, the first conflict or else the start is shown. @type {number | null} */
let chosen = null;
/** @type {{grammar: Analysed, automaton: Automaton, number: number, state: LrState} | null} */
let shown = null;

const field = /** @type {HTMLInputElement} */ (find("#state-number"));
const table = new LrTable(find("#lr-table"), { name: 64, cell: 64 }, openState);

/** @param {string} selector @param {string[]} headings @param {(view: NonNullable<typeof shown>, rows: Interval) => Promise<HTMLElement[]>} body */
const list = (selector, headings, body) =>
  new List(find(selector), 1, async (rows) => [row("head", headings), ...(shown ? await body(shown, rows) : [])]);

const states = list("#states", ["State", "Kernel"], async ({ grammar, automaton, number }, rows) =>
  (await call("kernels", { grammar: grammar.id, rows })).map((kernel, at) => {
    const state = rows.start + at;
    const hasConflict = automaton.conflicted.some(([conflicted]) => conflicted === state);
    const name = element("span", hasConflict ? "conflict" : "", `${state}${hasConflict ? " ✗" : ""}`);
    const made = clickableRow(() => choose(state), [name, kernel.join(" ;  ")]);
    made.ariaCurrent = String(state === number);
    return made;
  }),
);

const items = list("#items", ["Part", "Item", "Lookaheads"], async ({ grammar, number }, rows) =>
  (await call("items", { grammar: grammar.id, state: number, rows })).map((item) => {
    const showWhole = () => {
      find("#whole-item").replaceChildren(itemText(item), `,  { ${lookaheads(grammar, item)} }`);
      if (item.rule !== null) goToRule(grammar.rules[item.rule]);
    };
    const part = item.isKernel ? "kernel" : "closure";
    const made = clickableRow(showWhole, [element("span", "faint", part), itemText(item), lookaheads(grammar, item)]);
    made.classList.add(part);
    return made;
  }),
);

const transitions = list("#transitions", ["On", "Go to"], async ({ state }, { start, end }) =>
  state.transitions
    .slice(start, end)
    .map(([name, target]) =>
      clickableRow(
        () => choose(target),
        [element("span", name.startsWith("<") ? "is-nonterminal" : "", symbolName(name)), `state ${target}`],
      ),
    ),
);

const productions = list("#productions", ["Reduce", "Rule", "Production"], async ({ grammar }, rows) =>
  (await call("productions", { grammar: grammar.id, rows })).map(({ number, rule, text }) =>
    clickableRow(
      () => rule !== null && goToRule(grammar.rules[rule]),
      [rule === null ? "acc" : `r${number}`, rule === null ? "" : ruleNumber(grammar, rule), text],
    ),
  ),
);

/** @param {Analysed} grammar @param {LrState["conflicts"][0]} conflict */
const conflictLine = (grammar, [terminal, actions]) =>
  element("div", "", `✗ On ${terminalName(grammar, terminal)}: ${actions.map(actionText).join(", or ")}`);

/** @param {string} size */
function draw(size) {
  const { grammar, automaton, number, state } = shown ?? {};
  for (const label of document.querySelectorAll(".lr-size")) label.textContent = size;
  for (const each of document.querySelectorAll(".next-conflict")) each.toggleAttribute("hidden", !automaton?.conflicts);
  if (document.activeElement !== field) field.value = String(number ?? "");
  field.max = String((automaton?.states ?? 1) - 1);
  find("#state-title").textContent = `State ${number ?? ""}`;
  find("#whole-item").replaceChildren("$ is the end of input. Choose an item to see it whole.");
  find("#conflicts").replaceChildren(
    ...(grammar && state ? state.conflicts.map((one) => conflictLine(grammar, one)) : []),
  );
  states.show(automaton?.states ?? 0, number);
  items.show(state?.items ?? 0, 0);
  transitions.show(state?.transitions.length ?? 0, 0);
  productions.show(automaton?.productions ?? 0);
  const column = state?.conflicts[0]?.[0] ?? -1;
  table.show(grammar ?? null, [number ?? -1, column]);
}

const loading = new Job(async () => {
  const grammar = current;
  if (grammar !== shown?.grammar) {
    shown = null;
    draw("Building the automaton…");
  }
  if (!grammar || (find("#item-sets").hidden && find("#actions-gotos").hidden)) return;
  const automaton = await automatonOf(grammar).catch((error) => {
    if (!isRefusal(error, UNPROCESSABLE)) throw error;
    draw(`Not shown: ${error.message}`);
  });
  if (!automaton) return;
  const number = clamp(chosen ?? automaton.conflicted[0]?.[0] ?? grammar.start, 0, automaton.states - 1);
  const state = await call("state", { grammar: grammar.id, state: number });
  if (loading.isStale) return;
  shown = { grammar, automaton, number, state };
  const conflicts = automaton.conflicts ? `conflicts in ${counted(automaton.conflicts, "cell")}` : "no conflicts";
  draw(`${counted(automaton.states, "state")}, ${conflicts}`);
});

/** @param {number} state */
function choose(state) {
  chosen = state;
  loading.request();
}

/** Goes to the item sets, from any view. @param {number} state */
export function openState(state) {
  chosen = state;
  find('[aria-controls="item-sets"]').click();
}

/** Asks the server for nothing while both views are hidden. @param {Analysed | null} grammar */
export function showLrViews(grammar) {
  if (grammar && current && grammar.start !== current.start) chosen = grammar.start;
  current = grammar;
  loading.request();
}

field.oninput = () => Number.isInteger(field.valueAsNumber) && choose(field.valueAsNumber);
for (const each of document.querySelectorAll(".next-conflict")) {
  each.addEventListener("click", () => {
    const [conflicted, number] = [shown?.automaton.conflicted ?? [], shown?.number ?? 0];
    const next = conflicted.find(([state]) => state > number) ?? conflicted[0];
    if (next) choose(next[0]);
  });
}
