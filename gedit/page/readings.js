// A grammar with conflicts has no parser. The Parser view shows how its input can be read instead.

import { input } from "./documents.js";
import { element, find, setStatus, shape, shrinkable } from "./dom.js";
import { FIELD_HEIGHT, HALF_BOX, nodeShape, nodeWidth } from "./node-shape.js";
import { ruleNumber, ruleText } from "./rules.js";
import { markRejection } from "./verdict.js";

const [LEVEL_HEIGHT, GAP, MARGIN] = [40, 6, 18];

/** A verdict, and what it means. @param {Readings} answer @returns {[string, string]} */
function explanation({ kind, next }) {
  const where = `They part where ${next === "end of input" ? "the input ends" : `the marked ${next} comes next`}.`;
  switch (kind) {
    case "ambiguous":
      return ["Two trees for one input", `So the grammar is ambiguous. ${where}`];
    case "sameTree":
      return [
        "Two parses for one input",
        `Their trees look the same, because they differ only in how a group or repetition within a rule matches. ${where}`,
      ];
    case "lookahead":
      return [
        "Two inputs that begin alike",
        `They are the same up to and including the marked ${next}, but the parser must choose before it reads that. One token of lookahead cannot tell them apart.`,
      ];
    case "one":
      return ["One tree was found", "The input is stepped once the grammar has no conflicts."];
    case "rejected":
      return ["No tree", "However the conflicts are settled, the parser stops at the mark in the input."];
    case "tooLarge":
      return ["Not parsed", "The input is too large to try every way through the conflicts."];
  }
}

/** Each subtree gets a strip of its own. A node comes after its parent. @param {ReadingNode[]} nodes @param {number} levelHeight */
function layOut(nodes, levelHeight) {
  const places = nodes.map((node) => ({ width: nodeWidth(node) + GAP, below: 0, left: 0, x: 0, y: 0 }));
  const upwards = [...nodes.keys()].reverse();
  for (const index of upwards) {
    const place = places[index];
    for (const child of nodes[index].children) place.below += places[child].width;
    place.width = Math.max(place.width, place.below);
  }
  places[0].y = MARGIN - levelHeight;
  for (const [index, { children }] of nodes.entries()) {
    const place = places[index];
    let left = place.left + (place.width - place.below) / 2;
    for (const child of children) {
      places[child].left = left;
      places[child].y = place.y + levelHeight;
      left += places[child].width;
    }
    place.x = place.left + place.width / 2;
  }
  return places;
}

/** @param {Analysed} grammar @param {ReadingNode[]} nodes */
function drawing(grammar, nodes) {
  const places = layOut(nodes, LEVEL_HEIGHT + (grammar.hasFields ? FIELD_HEIGHT : 0));
  const edges = [];
  const boxes = [];
  for (const [index, node] of nodes.entries()) {
    // The first only holds the root.
    if (index === 0) continue;
    const { x, y } = places[index];
    for (const child of node.children) {
      edges.push(`M${x} ${y + HALF_BOX}v8H${places[child].x}V${places[child].y - HALF_BOX}`);
    }
    const box = nodeShape(node, x, y);
    box.classList.toggle("next", node.isNext);
    if (node.rule !== null) {
      box.append(shape("title", {}, `Rule ${ruleNumber(grammar, node.rule)}: ${ruleText(grammar.rules[node.rule])}`));
    }
    boxes.push(box);
  }
  const width = places[0].width;
  const height = places.reduce((lowest, { y }) => Math.max(lowest, y), 0) + MARGIN;
  const svg = shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Tree" });
  svg.append(shape("path", { d: edges.join("") }), ...boxes);
  return shrinkable(svg, width);
}

/** @param {Analysed} grammar @param {Reading} reading */
function panel(grammar, { text, choice, nodes }) {
  const caption = element("figcaption", "", element("code", "", text || "the empty input"));
  if (choice) caption.append(element("div", "note", `The parser ${choice}.`));
  const svg = drawing(grammar, nodes);
  const figure = element("figure", "", caption, element("div", "body", svg));
  // Trees too wide to stand side by side go one below the other.
  figure.style.flexBasis = `calc(${svg.style.minWidth} + 20px)`;
  return figure;
}

export function hideReadings() {
  find("#readings").hidden = true;
}

/** @param {Analysed} grammar @param {Readings} answer */
export function showReadings(grammar, answer) {
  const [verdict, meaning] = explanation(answer);
  find("#readings").hidden = false;
  find("#readings-title").textContent = verdict;
  find("#readings-meaning").textContent = meaning;
  find("#readings-trees").replaceChildren(...(answer.readings ?? []).map((reading) => panel(grammar, reading)));
  markRejection(answer.index === undefined ? null : { index: answer.index });
  if (answer.index !== undefined) input.editor.reveal(answer.index);
  setStatus("#verdict", "busy", `${verdict}: see the Parser view.`);
}
