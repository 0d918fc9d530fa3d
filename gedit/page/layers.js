// Places the boxes of a graph in columns, so that its links are short and seldom cross.

const [ORDERING_ROUNDS, SETTLING_ROUNDS] = [12, 16];
const [BOX_GAP, LINE_GAP] = [12, 7];
/** The room between two columns grows with how steeply the links cross it. */
const [NARROWEST, WIDEST, SLOPE] = [16, 90, 0.18];

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * Moves each box to the height of its `neighbours`, or as near as the others allow.
 * @param {Box[]} column @param {(box: Box) => Box[]} neighbours @param {boolean} mayReorder
 */
function align(column, neighbours, mayReorder) {
  const wanted = column.map((box) => (neighbours(box).length ? mean(neighbours(box).map(({ y }) => y)) : box.y));
  column.forEach((box, at) => (box.y = wanted[at]));
  if (mayReorder) column.sort((one, other) => one.y - other.y);
  // Boxes that would overlap join into a block, which stands at the mean of their wishes.
  /** @type {number[][]} */
  const blocks = [];
  let packed = 0;
  const offsets = column.map((box, at) => {
    const above = column[at - 1];
    if (above) packed += above.below + box.above + (above.width && box.width ? BOX_GAP : LINE_GAP);
    blocks.push([box.y - packed]);
    while (blocks.length > 1 && mean(blocks[blocks.length - 2]) > mean(blocks[blocks.length - 1]))
      blocks.push(blocks.splice(-2).flat());
    return packed;
  });
  blocks.flatMap((block) => Array(block.length).fill(mean(block))).forEach((y, at) => (column[at].y = y + offsets[at]));
}

/** @param {Box[][]} columns */
function crossings(columns) {
  let count = 0;
  for (const column of columns) {
    const links = column.flatMap((box) => box.right.map((other) => [box.y, other.y]));
    for (const [a, b] of links) for (const [c, d] of links) if (a < c && b > d) count++;
  }
  return count;
}

/** @param {Box[][]} columns @returns {Box[][]} the best order found */
function order(columns) {
  let [best, fewest] = [columns, Infinity];
  for (let round = 0; round < ORDERING_ROUNDS; round++) {
    if (round % 2) columns.toReversed().forEach((column) => align(column, (box) => box.right, true));
    else columns.forEach((column) => align(column, (box) => box.left, true));
    const count = crossings(columns);
    if (count < fewest) [best, fewest] = [columns.map((column) => [...column]), count];
  }
  return best;
}

/** Gives each box its `x`, `y` and `reach`, and returns the size of the whole. @param {Box[]} boxes @param {number} margin */
export function place(boxes, margin) {
  /** @type {Box[][]} */
  const byColumn = [];
  for (const box of boxes) (byColumn[box.column] ??= []).push(box);
  const columns = order(byColumn.filter(Boolean));
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    for (const column of round % 2 ? columns.toReversed() : columns)
      align(column, (box) => [...box.left, ...box.right], false);
  }
  const top = Math.min(...boxes.map((box) => box.y - box.above)) - margin;
  let edge = margin - NARROWEST;
  for (const column of columns) {
    const rise = Math.max(0, ...column.flatMap((box) => box.left.map((other) => Math.abs(other.y - box.y))));
    const reach = Math.max(...column.map((box) => box.width)) / 2;
    edge += Math.min(NARROWEST + SLOPE * rise, WIDEST) + 2 * reach;
    for (const box of column) Object.assign(box, { x: edge - reach, reach });
  }
  for (const box of boxes) box.y -= top;
  return { width: edge + margin, height: Math.max(...boxes.map((box) => box.y + box.below)) + margin };
}
