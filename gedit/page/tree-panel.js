// The tree of a parse, as a drawing or as an outline.

import { find } from "./dom.js";
import { Outline } from "./outline.js";
import { Tree } from "./tree.js";

/** A tree that is wider, in pixels, or has more levels, is an outline unless the user has chosen. */
const [WIDEST_DRAWN, DEEPEST_DRAWN] = [680, 11];

/** The steps end at the first error, so the repaired tree gives way to theirs. @param {ShownParse} parse @returns {ShownTree} */
function withTree(parse) {
  const repairedSize = parse.isStepping ? null : parse.run.recovery?.treeSize;
  return { ...parse, isRepaired: Boolean(repairedSize), size: repairedSize ?? parse.run.treeSize };
}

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

  /** The outline needs no telling, since it follows the cursor. @param {InputError} error */
  reveal({ node }) {
    if (node) this.#tree.revealRepair(node);
  }

  /** @param {ShownParse | null} parse */
  show(parse) {
    this.#shown = parse;
    const shown = parse && withTree(parse);
    find("#repaired-hint").hidden = !shown?.isRepaired;
    if (shown) {
      const [width, levels] = shown.size;
      this.#form = width > WIDEST_DRAWN || levels > DEEPEST_DRAWN ? "outline" : "drawing";
    }
    this.#form = this.#chosen ?? this.#form;
    find("#tree-panel").dataset.form = this.#form;
    for (const form of ["drawing", "outline"]) find(`#as-${form}`).ariaPressed = String(form === this.#form);
    this.#tree.show(this.#form === "drawing" ? shown : null);
    this.#outline.show(this.#form === "outline" ? shown : null);
  }
}
