// A text area turns every line end into a line feed. These keep the real ones.

/** @param {string} text */
export const withLineFeeds = (text) => text.replace(/\r\n?/g, "\n");

/**
 * The one stretch in which two texts differ.
 * @param {string} before @param {string} after
 */
export function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  while (
    tail < shorter - start &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  )
    tail++;
  return { start, end: before.length - tail, inserted: after.slice(start, after.length - tail) };
}

/**
 * Makes in `text` an edit of its text area. New lines end as the first does; the others stay as they are.
 * @param {string} text @param {ReturnType<typeof difference>} edit
 */
export function edited(text, { start, end, inserted }) {
  const real = (/** @type {number} */ index) => {
    for (let at = text.indexOf("\r\n"); at >= 0 && at < index; at = text.indexOf("\r\n", at + 2)) index++;
    return index;
  };
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  return joined(joined(text.slice(0, real(start)), inserted.replaceAll("\n", lineEnd)), text.slice(real(end)));
}

/** A lone CR that meets an LF gets one of its own, or two line ends would become one. @param {string} left @param {string} right */
function joined(left, right) {
  return left.endsWith("\r") && right.startsWith("\n") ? `${left}\n${right}` : left + right;
}
