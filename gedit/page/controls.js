// The stepping buttons. They drive the parse, or the run of an automaton while that is in view.

import { counted, find } from "./dom.js";
import { showProgress } from "./progress.js";

const timeline = /** @type {HTMLInputElement} */ (find("#timeline"));

/** @type {Steppable | null} */
let driven = null;

export function showControls() {
  const { count = 0, chosen = null, shown = 0, token = null } = driven?.position() ?? {};
  showProgress(chosen === null ? null : token);
  timeline.max = String(count - 1);
  timeline.value = String(chosen ?? count - 1);
  find("#position").textContent = !count
    ? ""
    : chosen === null
      ? counted(count, "step")
      : `step ${shown + 1} of ${count}`;
  for (const id of ["first", "back", "step", "token", "finish", "timeline"])
    find(`#${id}`).toggleAttribute("disabled", !count);
}

/** @param {Steppable} steppable @param {HTMLElement} view the one that the buttons move to */
export function drive(steppable, view) {
  driven = steppable;
  if (find("#controls").parentElement !== view) view.prepend(find("#controls"));
  showControls();
}

export const stopStepping = () => driven?.goTo(null);

find("#first").onclick = () => driven?.goTo(0);
find("#back").onclick = () => driven?.goTo((driven.position().chosen ?? driven.position().count - 1) - 1);
find("#step").onclick = () => driven?.goTo((driven.position().chosen ?? -1) + 1);
find("#token").onclick = () => driven?.passToken();
find("#finish").onclick = () => driven?.goTo(Infinity);
timeline.oninput = () => driven?.goTo(timeline.valueAsNumber);
