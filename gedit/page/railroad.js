// Railroad diagrams. Groups refer only to later ones, so two loops replace recursion.

import { counted, element, find, shape, shrinkable } from "./dom.js";
import { call } from "./server.js";

const [RADIUS, GAP, HALF_BOX, CHARACTER_WIDTH] = [8, 12, 11, 7.6];
/** The height of a caption, and the room between a group and its frame. */
const [CAPTION, PADDING] = [14, 5];
const MOST_PARTS = 5000;

/** @typedef {{width: number, up: number, down: number}} Size the room around the line that enters it */

/** @param {string} text */
const cut = (text) => (text.length > 40 ? `${text.slice(0, 39)}…` : text);

/** What stands above a part: the macro that it is a use of, and its field. @param {Part} part */
const caption = ({ group, text, field = "" }) => ({ macro: group === null ? "" : cut(text), field: cut(field) });

/** @param {Part} part */
function captionWidth(part) {
  const { macro, field } = caption(part);
  return `${macro} ${field}`.trim().length * CHARACTER_WIDTH;
}

/** @param {Part} part */
const margin = (part) => (part.optional ? 3 * RADIUS : part.repeated ? RADIUS : 0);

/** @param {Part[][][]} groups */
function measure(groups) {
  /** @type {Size[]} */
  const sizes = Array(groups.length);
  /** Its box or its group alone. @param {Part} part @returns {Size} */
  const bare = (part) =>
    part.group !== null
      ? sizes[part.group]
      : { width: part.text ? cut(part.text).length * CHARACTER_WIDTH + 18 : 0, up: HALF_BOX, down: HALF_BOX };
  /** With its caption, but without its quantifiers. @param {Part} part @returns {Size} */
  const core = (part) => {
    const { width, up, down } = bare(part);
    if (!captionWidth(part)) return { width, up, down };
    const padding = part.group === null ? 0 : PADDING;
    return {
      width: Math.max(width, captionWidth(part)) + 2 * padding,
      up: up + padding + CAPTION,
      down: down + padding,
    };
  };
  /** @param {Part[]} parts */
  const sequence = (parts) =>
    parts.reduce(
      (size, part) => ({
        width: size.width + core(part).width + 2 * margin(part) + GAP,
        up: Math.max(size.up, core(part).up + (part.optional ? RADIUS : 0)),
        down: Math.max(size.down, core(part).down + (part.repeated ? RADIUS : 0)),
      }),
      { width: GAP, up: HALF_BOX, down: HALF_BOX },
    );
  for (let index = groups.length - 1; index >= 0; index--) {
    const lines = groups[index].map(sequence);
    const height = lines.reduce((sum, line) => sum + line.up + line.down + RADIUS, -RADIUS);
    const width = Math.max(0, ...lines.map((line) => line.width)) + (lines.length > 1 ? 4 * RADIUS : 0);
    const up = lines[0]?.up ?? 0;
    sizes[index] = { width, up, down: height - up };
  }
  return { sizes, bare, core, sequence };
}

/**
 * A line that leaves the main one at `left`, runs `drop` lower and joins it again at `right`.
 * @param {number} left @param {number} right @param {number} y @param {number} drop
 * @param {number} inner where the lower stretch is broken off @param {number} resumed where it goes on
 */
function branch(left, right, y, drop, inner, resumed) {
  const turn = Math.sign(drop) * RADIUS;
  const side = (/** @type {number} */ x, /** @type {number} */ dx) =>
    `M${x} ${y}q${dx} 0 ${dx} ${turn}v${drop - 2 * turn}q0 ${turn} ${dx} ${turn}`;
  return `${side(left, RADIUS)}H${inner}${side(right, -RADIUS)}H${resumed}`;
}

/** @param {number} left @param {number} right @param {number} y @param {number} drop */
function loop(left, right, y, drop) {
  const side = (/** @type {number} */ x, /** @type {number} */ dx) =>
    `M${x} ${y}q${dx} 0 ${dx} ${RADIUS}v${drop - 2 * RADIUS}q0 ${RADIUS} ${-dx} ${RADIUS}`;
  return `${side(left, -RADIUS)}H${right}${side(right, RADIUS)}M${(left + right) / 2 + 3} ${y + drop - 4}l-6 4l6 4`;
}

/** @param {Part} part @param {number} x @param {number} y @param {number} width */
function box(part, x, y, width) {
  const rx = part.kind === "terminal" ? HALF_BOX : 3;
  const outline = shape("rect", { x, y: y - HALF_BOX, width, height: 2 * HALF_BOX, rx });
  const made = shape("g", { class: part.kind }, outline, shape("text", { x: x + width / 2, y }, cut(part.text)));
  if (part.kind === "nonterminal") made.onclick = () => sections.get(part.text.slice(1, -1))?.scrollIntoView();
  return made;
}

/** A group also gets a frame, to show how far it reaches. @param {Part} part @param {number} x @param {number} y @param {Size} size */
function captioned(part, x, y, { width, up, down }) {
  const { macro, field } = caption(part);
  const text = shape("text", { class: "caption", x: x + width / 2, y: y - up + CAPTION / 2 });
  text.append(shape("tspan", { class: "macro" }, macro), macro && field ? ` ${field}` : field);
  if (part.group === null) return [text];
  const frame = { class: "frame", x, y: y - up + CAPTION, width, height: up + down - CAPTION, rx: PADDING };
  return [shape("rect", frame), text];
}

/** @param {Part[][][]} groups */
function diagram(groups) {
  const count = groups.flat(2).length;
  if (count > MOST_PARTS) return element("p", "faint", `Too large to draw: ${counted(count, "symbol")}.`);
  const { sizes, bare, core, sequence } = measure(groups);
  const whole = sizes[0];
  const places = [{ x: GAP, y: whole.up + 2 }];
  const boxes = shape("g", {});
  let path = `M1 ${whole.up - 5}v14m0 -7H${GAP}m${whole.width} 0h${GAP}m0 -7v14`;
  groups.forEach((alternatives, index) => {
    if (!places[index]) return;
    const { x: left, y: entry } = places[index];
    const right = left + sizes[index].width;
    const start = left + (alternatives.length > 1 ? 2 * RADIUS : 0);
    let top = entry - sizes[index].up;
    for (const parts of alternatives) {
      const line = sequence(parts);
      const y = top + line.up;
      let [x, drawn] = [start + GAP, start];
      for (const part of parts) {
        const { width, up, down } = core(part);
        const [from, end] = [x + margin(part), x + width + 2 * margin(part)];
        const inner = bare(part).width;
        const inset = from + (width - inner) / 2;
        path += `M${drawn} ${y}H${inset}`;
        if (part.optional) path += branch(x, end, y, -up - RADIUS, from, from);
        if (part.repeated) path += loop(from, from + width, y, down + RADIUS);
        if (part.group !== null) places[part.group] = { x: inset, y };
        else if (part.text) boxes.append(box(part, inset, y, inner));
        if (captionWidth(part)) boxes.append(...captioned(part, from, y, core(part)));
        [x, drawn] = [end + GAP, inset + inner];
      }
      path +=
        y === entry
          ? `M${left} ${y}H${start}M${drawn} ${y}H${right}`
          : branch(left, right, entry, y - entry, start, drawn);
      top = y + line.down + RADIUS;
    }
  });
  const [width, height] = [whole.width + 2 * GAP + 2, whole.up + whole.down + 8];
  const svg = shape("svg", { viewBox: `0 0 ${width} ${height}` }, shape("path", { d: path }), boxes);
  return shrinkable(svg, width);
}

/** @type {Map<string, HTMLElement>} */
let sections = new Map();
/** @type {IntersectionObserver | undefined} */
let observer;

/**
 * A diagram is fetched when it comes into view. Until then the old one stays, so that typing moves nothing.
 * @param {Analysed | null} grammar
 */
export function showDiagrams(grammar) {
  observer?.disconnect();
  if (!grammar) return;
  /** @param {Element} section @param {IntersectionObserver} watcher */
  const draw = async (section, watcher) => {
    watcher.unobserve(section);
    const groups = await call("diagram", { grammar: grammar.id, name: section.getAttribute("data-name") });
    if (watcher === observer) section.lastElementChild?.replaceWith(diagram(groups));
  };
  observer = new IntersectionObserver((entries, watcher) => {
    for (const entry of entries) if (entry.isIntersecting) draw(entry.target, watcher);
  });
  const blank = (/** @type {string} */ name) => element("section", "", element("h2", "", `<${name}>`), element("p"));
  sections = new Map(grammar.written.map((name) => [name, sections.get(name) ?? blank(name)]));
  const [list, all] = [find("#diagrams"), document.createDocumentFragment()];
  const { scrollTop } = list;
  for (const [name, section] of sections) {
    section.dataset.name = name;
    observer.observe(all.appendChild(section));
  }
  list.replaceChildren(all);
  list.scrollTop = scrollTop;
}
