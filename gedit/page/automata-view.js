// The Automata view: which automaton is drawn, and where the parse or its own run is in it.

import { drive } from "./controls.js";
import { grammar } from "./documents.js";
import { button, counted, download, element, find } from "./dom.js";
import { Graph } from "./graph.js";
import { Job } from "./job.js";
import { currentStep, parseSteps, watchParse } from "./parser.js";
import { UNPROCESSABLE, call, isRefusal } from "./server.js";
import { Tracer } from "./trace.js";

/** Each kind's name; and what is marked, for those that follow the parse. @type {Record<AutomatonKind, [string, string?]>} */
const KINDS = {
  scanner: ["Scanner", "Step to mark the states that the lookahead passes through."],
  lr: ["LR", "Step to mark the states on the stack."],
  finite: ["Finite", "Step to mark the state after the tokens matched so far."],
  "top-down": ["Top-down"],
  "bottom-up": ["Bottom-up"],
  reduced: ["Reduced"],
  written: ["Automaton"],
};

/** @type {Drawable | null} */
let current = null;
/** With none, the automaton nearest to the grammar's method is shown. @type {AutomatonKind | null} */
let chosen = null;
/** The state that was clicked, in an automaton too large to draw whole. @type {number | undefined} */
let centre;
/** @type {{grammar: number, kind: AutomatonKind, drawing: Drawing} | null} */
let shown = null;

const view = find("#automata");
const isPart = (/** @type {Drawing} */ drawing) => drawing.states.length < drawing.size[0];
const followsParse = (/** @type {AutomatonKind} */ kind) => KINDS[kind][1] !== undefined;

/** @param {Drawable} drawable */
function kindOf({ method, automata }) {
  if (chosen && automata.some(([kind]) => kind === chosen)) return chosen;
  const possible = automata.filter(([, obstacle]) => !obstacle).map(([kind]) => kind);
  return [method, "top-down"].flatMap((name) => possible.filter((kind) => kind === name))[0] ?? possible[0];
}

/** @param {string} reason */
function showNone(reason) {
  shown = null;
  graph.clear();
  find("#graph-size").textContent = "";
  find("#graph-note").textContent = reason;
  find("#graph-dot").toggleAttribute("disabled", true);
}

/** @param {number} id @param {AutomatonKind} kind */
async function marksOf(id, kind) {
  if (!followsParse(kind)) return tracer.configuration?.marks ?? null;
  const now = currentStep();
  return now?.grammar.id === id ? call("marks", { grammar: id, kind, run: now.run.id, step: now.step }) : null;
}

/** @param {Drawable} drawable @param {AutomatonKind} kind @param {Drawing} drawing @param {Marks | null} marks */
function note({ method }, kind, drawing, marks) {
  const part = isPart(drawing) ? `Too large to draw whole: click a dashed state to see where it leads.` : "";
  if (!followsParse(kind)) return part;
  if (kind === "lr" && method !== "lr")
    return `The parse does not use this automaton: its method is ${method}. ${part}`;
  const row = marks && currentStep()?.row;
  return `${row ? `${row.lookahead} is next: ${row.kind} ${row.operand}`.trim() + "." : KINDS[kind][1]} ${part}`.trim();
}

const drawing = new Job(async () => {
  const drawable = current;
  if (!drawable || view.hidden) return;
  const [kind, { id }] = [kindOf(drawable), drawable];
  try {
    const marks = await marksOf(id, kind);
    const focus = centre === undefined ? marks : { edges: [], line: null, ...marks, states: [centre] };
    const answer = await call("drawing", { grammar: id, kind, focus });
    if (drawing.isStale) return;
    if (shown?.kind !== kind) graph.clear();
    shown = { grammar: id, kind, drawing: answer };
    find("#graph-size").textContent = `${counted(answer.size[0], "state")}, ${counted(answer.size[1], "edge")}`;
    find("#graph-note").textContent = note(drawable, kind, answer, marks);
    find("#graph-dot").toggleAttribute("disabled", false);
    graph.show(answer, marks, centre);
  } catch (error) {
    if (!isRefusal(error, UNPROCESSABLE)) throw error;
    showNone(`Not shown: ${error.message}.`);
  }
});

function followStep() {
  centre = undefined;
  drawing.request();
}

const tracer = new Tracer(followStep);
const graph = new Graph((state) => {
  if (!shown || !isPart(shown.drawing)) return;
  centre = state;
  drawing.request();
});

/** @param {Drawable} drawable @param {AutomatonKind} selected */
const choices = (drawable, selected) =>
  drawable.automata.map(([kind, obstacle]) => {
    if (kind === "written") return element("span", "", KINDS[kind][0]);
    const choose = () => {
      chosen = kind;
      showAutomata(drawable);
      find('#kinds [aria-pressed="true"]').focus();
    };
    const made = button(obstacle ? "impossible" : "", choose, KINDS[kind][0]);
    return Object.assign(made, { title: obstacle ?? "", ariaPressed: String(kind === selected) });
  });

/** Asks the server for nothing while the view is hidden. @param {Drawable | null} drawable */
export function showAutomata(drawable = current) {
  current = drawable;
  if (!drawable) tracer.run(null);
  if (!drawable || view.hidden) return drive(parseSteps, find("#parser"));
  const kind = kindOf(drawable);
  const runs = !followsParse(kind) && drawable.automata.some(([other, obstacle]) => other === kind && !obstacle);
  find("#kinds").replaceChildren(...choices(drawable, kind));
  find("#trace-panel").hidden = !runs;
  tracer.run(runs ? { grammar: drawable.id, kind } : null);
  drive(runs ? tracer : parseSteps, view);
  followStep();
}

watchParse(followStep);
find("#graph-dot").onclick = async () => {
  if (!shown) return;
  const name = `${grammar.name.replace(/\.[^./]*$/, "")}${shown.kind === "written" ? "" : `-${shown.kind}`}.dot`;
  download({ name, text: await call("dot", { grammar: shown.grammar, kind: shown.kind }) });
};
