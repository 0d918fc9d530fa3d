// How far the input has been read.

import { input } from "./documents.js";
import { element, find } from "./dom.js";

const TAPE_CHARACTERS = 22;

/** @param {Span | null} token the lookahead, while stepping */
export function showProgress(token) {
  const { editor } = input;
  const [start, end] = token ?? [0, 0];
  /** @type {Mark[]} */
  const consumed = start ? [[0, start, "consumed"]] : [];
  editor.mark("progress", token ? [...consumed, [start, end, "current"]] : []);
  if (token) editor.reveal(start);
  // A line too long to paint is shown around the lookahead instead.
  find("#tape").hidden = !token || !editor.isPlain;
  const piece = (/** @type {string} */ kind, /** @type {number} */ from, /** @type {number} */ to) =>
    element(
      "span",
      kind,
      editor.shown.slice(Math.max(0, from), Math.min(to, from + TAPE_CHARACTERS)).replaceAll("\n", "↵"),
    );
  find("#tape").replaceChildren(
    piece("is-consumed", start - TAPE_CHARACTERS, start),
    piece("is-current", start, end),
    piece("", end, Infinity),
  );
}
