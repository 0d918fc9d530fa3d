// The keyboard shortcuts.

import { find } from "./dom.js";
import { hasControls } from "./tabs.js";

/** The button that a key presses: anywhere, and outside a text field. @type {Record<string, string>[]} */
const [KEYS, BARE_KEYS] = [
  { F8: "step", "Shift+F8": "back", F9: "token", "Shift+F9": "finish", Escape: "stop", "Ctrl+s": "save" },
  { ArrowRight: "step", ArrowLeft: "back", t: "token", Home: "first", End: "finish" },
];

/** @param {KeyboardEvent} event */
export function pressKey(event) {
  if (event.altKey || document.querySelector("dialog[open]")) return;
  const key = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.shiftKey ? "Shift+" : ""}${event.key}`;
  const isBare = !(event.target instanceof HTMLTextAreaElement) && hasControls();
  const id = KEYS[key] ?? (isBare && BARE_KEYS[key]);
  if (!id) return;
  event.preventDefault();
  find(`#${id}`).click();
}
