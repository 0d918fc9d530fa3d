// The one dialog, and the choices in it.

import { button, element, find } from "./dom.js";

const dialog = /** @type {HTMLDialogElement} */ (find("#dialog"));

/** @param {string} title @param {Node[]} children */
export function showDialog(title, children) {
  find("#dialog-title").textContent = title;
  find("#dialog-body").replaceChildren(...children);
  dialog.showModal();
  dialog.scrollTop = 0;
}

export const closeDialog = () => dialog.close();

/**
 * A choice in the dialog, which closes it.
 * @param {string} title @param {(string | (Node | string)[])[]} lines @param {() => unknown} onChoose
 */
export function card(title, lines, onChoose) {
  const choose = () => {
    dialog.close();
    return onChoose();
  };
  return button("card", choose, element("b", "", title), ...lines.map((line) => element("span", "", ...[line].flat())));
}
