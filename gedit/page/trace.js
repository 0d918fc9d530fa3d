// The run of a pushdown automaton on the input: its verdict, its configurations, and which of them is shown.

import { showControls } from "./controls.js";
import { input } from "./documents.js";
import { clamp, element, find, setStatus } from "./dom.js";
import { Job } from "./job.js";
import { List, clickableRow, row } from "./list.js";
import { UNPROCESSABLE, call, isRefusal } from "./server.js";
import { markRejection, showVerdict } from "./verdict.js";

/** @param {string} text */
const word = (text) => text.replace(/\r?\n/g, "↵") || element("span", "faint", "ε");

/** @implements {Steppable} */
export class Tracer {
  /** The one chosen, once the server has sent it. @type {(Configuration & {step: number}) | null} */
  configuration = null;
  /** @type {{grammar: number, kind: AutomatonKind, text: string} | null} */
  #asked = null;
  /** @type {Trace | null} */
  #trace = null;
  /** @type {number | null} */
  #chosen = null;
  #tokensToRun = 0;
  #running = new Job((signal) => this.#run(signal));
  #seeking = new Job(() => this.#seek());
  #list = new List(find("#configurations"), 1, (rows) => this.#rows(rows));
  #onMove;

  /** @param {() => void} onMove */
  constructor(onMove) {
    this.#onMove = onMove;
  }

  /** Runs an automaton on the input, unless that is the run on show. @param {{grammar: number, kind: AutomatonKind} | null} automaton */
  run(automaton) {
    const asked = automaton && { ...automaton, text: input.editor.text };
    const keys = /** @type {const} */ (["grammar", "kind", "text"]);
    if (keys.every((key) => asked?.[key] === this.#asked?.[key])) return;
    this.#asked = asked;
    this.#trace = this.configuration = this.#chosen = null;
    this.#running.request();
    this.#show();
  }

  position() {
    const { step = 0, token = null } = this.configuration ?? {};
    return { count: this.#trace?.steps ?? 0, chosen: this.#chosen, shown: step, token };
  }

  /** @param {number | null} step */
  goTo(step, tokens = 0) {
    if (!this.#trace) return;
    this.#chosen = step === null ? null : clamp(step, 0, this.#trace.steps - 1);
    this.#tokensToRun = tokens;
    this.#seeking.request();
  }

  passToken() {
    this.goTo(this.#chosen ?? 0, this.#tokensToRun + 1);
  }

  /** @param {AbortSignal} signal */
  async #run(signal) {
    const asked = this.#asked;
    if (!asked) return;
    // A grammar's input has the parser's verdict under it, and that may differ from the automaton's.
    const status = asked.kind === "written" ? "#verdict" : "#trace-verdict";
    find("#trace-verdict").hidden = asked.kind === "written";
    setStatus(status, "busy", "Looking for a run…");
    const trace = await call("trace", asked, signal).catch((error) => {
      if (asked === this.#asked) setStatus(status, "busy", `Not run: ${error.message}`);
      if (!isRefusal(error, UNPROCESSABLE)) throw error;
    });
    if (!trace || asked !== this.#asked) return;
    this.#trace = trace;
    showVerdict(status, trace.error);
    if (asked.kind === "written") markRejection(trace.error);
    this.#show();
  }

  async #seek() {
    const [trace, step] = [this.#trace, this.#chosen];
    const rows = step === null ? null : { start: step, end: step + 1 };
    const [found] = trace && rows ? await call("configurations", { trace: trace.id, rows }) : [];
    if (trace !== this.#trace || step !== this.#chosen) return;
    if (found && this.#tokensToRun) return this.goTo(found.nextToken, this.#tokensToRun - 1);
    this.configuration = found && step !== null ? { ...found, step } : null;
    this.#show();
  }

  #show() {
    const stacks = this.configuration?.userStacks ?? [];
    find("#trace-stacks").hidden = !stacks.length;
    find("#trace-stacks").textContent = stacks.join("\n");
    this.#list.show(this.#trace?.steps ?? 0, this.configuration?.step ?? 0);
    showControls();
    this.#onMove();
  }

  /** @param {Interval} rows */
  async #rows(rows) {
    const answer = this.#trace ? await call("configurations", { trace: this.#trace.id, rows }) : [];
    const body = answer.map(({ by, state, input: rest, stack, output }, at) => {
      const step = rows.start + at;
      const pile = element("span", this.#trace?.isTopRight ? "top-right" : "", element("bdi", "", word(stack)));
      const made = clickableRow(
        () => this.goTo(step),
        [String(step + 1), by ?? "", state, word(rest), pile, word(output)],
      );
      made.ariaCurrent = String(step === this.configuration?.step);
      made.classList.toggle("future", step > (this.configuration?.step ?? Infinity));
      return made;
    });
    return [row("head", ["#", "Reached by", "State", "Input", "Stack", "Output"]), ...body];
  }
}
