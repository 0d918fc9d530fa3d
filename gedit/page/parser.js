// The parse of the input: its verdict, its steps, and which of them is shown.

import { showControls } from "./controls.js";
import { input } from "./documents.js";
import { clamp, counted, element, find, setStatus } from "./dom.js";
import { hideErrors, showErrors } from "./input-errors.js";
import { Job } from "./job.js";
import { List, clickableRow, row } from "./list.js";
import { stackLine } from "./lr-moment.js";
import { LrTable } from "./lr-table.js";
import { openState } from "./lr-views.js";
import { showMoment } from "./moment.js";
import { hideReadings, showReadings } from "./readings.js";
import { call } from "./server.js";
import { Table } from "./table.js";
import { TreePanel } from "./tree-panel.js";
import { markRejection, showVerdict } from "./verdict.js";

/** A parse that ends sooner never shows as busy. */
const BUSY_AFTER_MS = 150;
const DIGIT_WIDTH = 7;
/** A long input is sent only in a pause, since sending it would slow the typing. */
const [LONG_INPUT, TYPING_PAUSE_MS] = [100_000, 120];

/** The grammar to parse with, or why there is none: empty if an automaton gives the verdict. @type {Analysed | string} */
let runnable = "";
let hasConflicts = false;
/** @type {{grammar: Analysed, run: Run} | null} */
let parse = null;
/** @type {Moment | null} */
let moment = null;
/** The step chosen. With none, the outcome is shown. @type {number | null} */
let chosen = null;
let tokensToRun = 0;
let showsIgnored = false;
let pause = 0;
let onMove = () => {};

const tree = new TreePanel(goTo);
const table = new Table(find("#cell"), { name: 90, cell: 48 });
const lrTable = new LrTable(find("#lr-cell"), { name: 48, cell: 40 }, openState);

const isLr = () => parse?.grammar.method === "lr";

const steps = new List(find("#steps"), 1, async (rows) => {
  const answer = parse ? await call("steps", { run: parse.run.id, rows }) : [];
  const body = answer.map(({ stack, context, lookahead, kind, operand, lr }, at) => {
    const step = rows.start + at;
    const operation = element("span", "", element("span", `kind-${kind}`, kind), operand && ` ${operand}`);
    const state = lr ? [stackLine(lr)] : [stack, context];
    const made = clickableRow(() => goTo(step), [String(step + 1), ...state, lookahead, operation]);
    made.ariaCurrent = String(step === moment?.step);
    made.classList.toggle("future", step > (moment?.step ?? 0));
    return made;
  });
  const state = isLr() ? ["Stack, top last"] : ["Stack", "Context"];
  return [row("head", ["#", ...state, "Lookahead", "Operation"]), ...body];
});

const actions = new List(find("#actions"), 0, async (rows) => {
  const answer = parse && rows.end ? await call("actions", { run: parse.run.id, rows }) : [];
  return answer.length
    ? answer.map(([step, text]) => clickableRow(() => goTo(step), [text]))
    : [row("faint", ["no actions so far"])];
});

/** Shows the table of the method in use, and the cell that decides the step. */
function showCell() {
  const grammar = parse?.grammar ?? null;
  table.show(isLr() ? null : grammar, moment?.stack.symbols[0]?.name, moment?.row.lookahead);
  if (!grammar || !isLr() || !moment?.lr) return lrTable.show(null);
  const { states, goto } = moment.lr;
  return lrTable.show(grammar, [states[0], grammar.terminals.indexOf(moment.row.lookahead)], goto);
}

function show() {
  find("#parser").classList.toggle("lr", isLr());
  find("#parser").classList.toggle("context-free", parse?.grammar.class === "context-free");
  find("#parser").classList.toggle("accepted", parse !== null && !parse.run.error && chosen === null);
  find("#cell").hidden = find("#deep-hint").hidden = isLr();
  find("#lr-cell").hidden = !isLr();
  const shown = parse && moment && { ...parse, moment, isStepping: chosen !== null };
  const [count, step] = [shown?.run.steps ?? 0, shown?.moment.step ?? 0];
  if (parse) find("#output-panel").hidden = !parse.grammar.translates;
  if (parse) find("#show-ignored").hidden = !parse.grammar.ignored.length;
  showMoment(shown);
  if (parse) find("#effects").hidden = !parse.grammar.stacks.length && !parse.grammar.funcs.length;
  tree.show(shown);
  showCell();
  steps.box.style.setProperty("--digits", `${(String(count).length + 2) * DIGIT_WIDTH}px`);
  steps.show(count, step);
  actions.show(moment?.actions ?? 0, (moment?.actions ?? 0) - 1);
  showControls();
  onMove();
}

const seeking = new Job(async () => {
  const asked = parse;
  if (!asked) return;
  const [step, isRunningOn] = [chosen ?? asked.run.steps - 1, tokensToRun > 0];
  const answer = await call("moment", { run: asked.run.id, step });
  if (asked !== parse) return;
  if (isRunningOn && tokensToRun && step === chosen) {
    [chosen, tokensToRun] = [answer.nextToken, tokensToRun - 1];
    seeking.request();
  } else {
    moment = answer;
    show();
  }
});

/** @param {number | null} step */
function goTo(step, tokens = 0) {
  if (!parse) return;
  chosen = step === null ? null : clamp(step, 0, parse.run.steps - 1);
  tokensToRun = tokens;
  seeking.request();
}

/** @param {Run} run @param {string} text the input that was parsed */
function showOutcome({ error, recovery, ambiguity, isCut, steps: count }, text) {
  if (recovery) return showErrors(recovery.errors, text, (chosenError) => tree.reveal(chosenError));
  hideErrors();
  const cut = isCut ? [`Only the first ${counted(count, "step")} can be shown.`] : [];
  const warning = ambiguity && !error ? [`At ${ambiguity.place}, ${ambiguity.message}`, ...ambiguity.notes] : [];
  markRejection(error);
  showVerdict("#verdict", error, [...warning, ...cut]);
}

/** @param {string} reason */
function showNoParse(reason) {
  parse = moment = chosen = null;
  hideReadings();
  hideErrors();
  if (reason) {
    markRejection(null);
    setStatus("#verdict", "busy", reason);
  }
  show();
}

/** @param {Analysed} grammar @param {AbortSignal} signal */
async function readDespiteConflicts(grammar, signal) {
  const readings = await call("readings", { grammar: grammar.id, text: input.editor.text }, signal).catch((error) => {
    if (!signal.aborted) showNoParse(`Not parsed: ${error.message}`);
    throw error;
  });
  showNoParse("");
  showReadings(grammar, readings);
}

const parsing = new Job(async (signal) => {
  const grammar = runnable;
  if (typeof grammar === "string") return showNoParse(grammar);
  if (hasConflicts) return readDespiteConflicts(grammar, signal);
  hideReadings();
  const timer = setTimeout(() => setStatus("#verdict", "busy", "Parsing… Stop or Escape ends it."), BUSY_AFTER_MS);
  const { text } = input.editor;
  const run = await call("parse", { grammar: grammar.id, text, ignored: showsIgnored }, signal)
    .catch((error) => {
      if (!signal.aborted) showNoParse(`Not parsed: ${error.message}`);
      throw error;
    })
    .finally(() => clearTimeout(timer));
  parse = { grammar, run };
  showOutcome(run, text);
  goTo(null);
});

export function parseAgain() {
  parsing.stop();
  clearTimeout(pause);
  if (input.editor.text.length < LONG_INPUT) parsing.request();
  else pause = setTimeout(() => parsing.request(), TYPING_PAUSE_MS);
}

/** @param {Analysed | string} grammar */
export function parseWith(grammar, isConflicted = false) {
  runnable = grammar;
  hasConflicts = isConflicted;
  parseAgain();
}

export function stopParsing() {
  if (parsing.stop()) showNoParse("Stopped. Edit either text to parse again.");
}

/** @type {Steppable} */
export const parseSteps = {
  position: () => ({
    count: parse && moment ? parse.run.steps : 0,
    chosen,
    shown: moment?.step ?? 0,
    token: moment?.token ?? null,
  }),
  goTo,
  passToken: () => goTo(chosen ?? 0, tokensToRun + 1),
};

/** Null unless the parse is being stepped. */
export const currentStep = () =>
  parse && moment && chosen !== null ? { ...parse, step: moment.step, row: moment.row } : null;

/** @param {() => void} watcher told whenever another step is shown */
export function watchParse(watcher) {
  onMove = watcher;
}

find("#show-ignored").onclick = () => {
  showsIgnored = !showsIgnored;
  find("#show-ignored").ariaPressed = String(showsIgnored);
  parseAgain();
};

// A hidden list cannot scroll, so the moment is shown again when the view comes back.
new ResizeObserver(show).observe(find("#parser"));

input.editor.area.onclick = async (event) => {
  if (!parse || !(event.altKey || event.ctrlKey || event.metaKey)) return;
  goTo(await call("locate", { run: parse.run.id, index: input.editor.area.selectionStart }));
};
