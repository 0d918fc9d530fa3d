// A table of any size, drawn only where visible in both directions.

import { clamp } from "./dom.js";
import { List } from "./list.js";

const [CHARACTER_WIDTH, PADDING] = [7, 14];

/** The width of a column that holds any of `names`. @param {string[]} names @param {number} least @param {number} most */
export function widthFor(names, least, most) {
  const longest = names.reduce((length, name) => Math.max(length, name.length), 0);
  return clamp(longest * CHARACTER_WIDTH + PADDING, least, most);
}

export class Grid {
  #list;
  #columns = 0;
  #widths = { name: 1, cell: 1 };

  /**
   * @param {HTMLElement} box
   * @param {(rows: Interval, columns: Interval) => Promise<HTMLElement[]>} draw gives a heading, and then the rows
   */
  constructor(box, draw) {
    this.#list = new List(box, 1, async (rows) => {
      if (!this.#columns) return [];
      const { name, cell } = this.#widths;
      const start = clamp(Math.round(box.scrollLeft / cell), 0, this.#columns - 1);
      const end = clamp(start + Math.ceil((box.clientWidth - name) / cell), start + 1, this.#columns);
      const made = await draw(rows, { start, end });
      box.style.setProperty("--columns", `${name}px repeat(${end - start}, ${cell}px)`);
      return made;
    });
  }

  /** @param {Place} size @param {Widths} widths @param {Place} revealed a cell to scroll to, unless its row is -1 */
  show([rows, columns], widths, [row, column]) {
    const [{ box, extent }, { name, cell }] = [this.#list, widths];
    [this.#columns, this.#widths] = [columns, widths];
    extent.style.minWidth = `${name + cell * (columns + 0.5)}px`;
    const left = column * cell;
    const isInView = left >= box.scrollLeft && left + cell <= box.scrollLeft + box.clientWidth - name;
    if (row >= 0 && !isInView) box.scrollLeft = left - cell;
    this.#list.show(rows, row < 0 ? undefined : row);
  }
}
