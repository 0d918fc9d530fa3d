// The tree of a parse, as a drawing or as an outline.

import { find } from "./dom.js";
import { Outline } from "./outline.js";
import { Tree } from "./tree.js";

/** A tree that is wider, in pixels, or has more levels, is an outline unless the user has chosen. */
const [WIDEST_DRAWN, DEEPEST_DRAWN] = [680, 11];

export class TreePanel {
  /** @type {ShownParse | null} */
  #shown = null;
  /** @type {string | null} */
  #chosen = null;
  #form = "drawing";
  #tree;
  #outline;

  /** @param {(step: number) => void} goTo */
  constructor(goTo) {
    this.#tree = new Tree(goTo);
    this.#outline = new Outline(goTo);
    for (const form of ["drawing", "outline"]) {
      find(`#as-${form}`).onclick = () => {
        this.#chosen = form;
        this.show(this.#shown);
      };
    }
  }

  /** @param {ShownParse | null} shown */
  show(shown) {
    this.#shown = shown;
    if (shown) {
      const [width, levels] = shown.run.treeSize;
      this.#form = width > WIDEST_DRAWN || levels > DEEPEST_DRAWN ? "outline" : "drawing";
    }
    this.#form = this.#chosen ?? this.#form;
    find("#tree-panel").dataset.form = this.#form;
    for (const form of ["drawing", "outline"]) find(`#as-${form}`).ariaPressed = String(form === this.#form);
    this.#tree.show(this.#form === "drawing" ? shown : null);
    this.#outline.show(this.#form === "outline" ? shown : null);
  }
}
