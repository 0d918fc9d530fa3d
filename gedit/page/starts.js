// The choice among a grammar's start symbols.

import { element, find } from "./dom.js";

const picker = /** @type {HTMLSelectElement} */ (find("#start-symbol"));
/** It outlasts an edit that breaks the grammar. With none, the first is used. @type {string | null} */
let chosen = null;
let onChoice = () => {};

export const chosenStart = () => chosen;

/** @param {string | null} name as in `<expr>` */
export function chooseStart(name) {
  if (name === chosen) return;
  chosen = name;
  onChoice();
}

/** @param {() => void} watcher */
export function watchStart(watcher) {
  onChoice = watcher;
}

/** @param {Analysed | null} grammar */
export function showStarts(grammar) {
  const starts = grammar?.starts ?? [];
  find("#start-choice").hidden = starts.length < 2;
  picker.replaceChildren(...starts.map((name) => element("option", "", name)));
  picker.selectedIndex = grammar?.start ?? -1;
}

picker.onchange = () => chooseStart(picker.value);
