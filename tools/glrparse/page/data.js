// The forest and its text. The page's scripts are joined in the makefile's order.
"use strict";

/**
 * What page.c writes. Offsets count bytes.
 * @typedef {number} NodeId
 * @typedef {[rule: number, ...children: NodeId[]]} Alternative  rule is -1 if there is none
 * @typedef {[kind: number, symbol: number, start: number, end: number, count: number,
 *            alternatives: Alternative[], type?: string]} PackedNode
 * @typedef {{label: ?string, left: number, right: number[]}} Rule
 * @typedef {{alternative: number, text: string, gloss: string, fix: ?string, fixed: number}} Reading
 *            of a finding's first place; `fixed` counts the places that its fix settles;
 *            `alternative` is -1 if it is not known
 * @typedef {{summary: string, advice: string, nodes: NodeId[], readings: Reading[]}} Finding
 * @typedef {{kind: string, start: number, end: number, symbol?: string}} Repair
 * @typedef {{file: string, text: string, symbols: string[], rules: Rule[],
 *            nodes: Record<NodeId, PackedNode>, findings: Finding[], repairs: Repair[]}} Data
 *
 * @typedef {{id: NodeId, kind: number, name: string, start: number, end: number, count: number,
 *            alternatives: Alternative[], type?: string}} ForestNode
 */

const TOKEN = 0;
const PART = 2;
const EXCERPT_BYTES = 160;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings become text nodes, so nothing from the source is ever read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} className @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * How many items pass the test, where those that do come first.
 * @template Item @param {Item[]} items @param {(item: Item) => boolean} passes
 */
function countPassing(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const bytes = new TextEncoder().encode(data.text);
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

const lineStarts = [0];
for (let at = bytes.indexOf(10); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(10, at + 1)) {
  lineStarts.push(at + 1);
}

/** @param {NodeId} id @returns {ForestNode} */
function nodeOf(id) {
  const [kind, symbol, start, end, count, alternatives, type] = data.nodes[id];
  const name = (kind === PART && id !== 0 ? "part of " : "") + data.symbols[symbol];
  return { id, kind, name, start, end, count, alternatives, type };
}

/** The ambiguous nodes in source order, the outer before the inner. */
const places = Object.keys(data.nodes)
  .map(Number)
  .filter((id) => data.nodes[id][4] > 1)
  .map(nodeOf)
  .sort((a, b) => a.start - b.start || b.end - a.end);
const placeIndexes = new Map(places.map((place, index) => [place.id, index]));
const findingsByNode = new Map(data.findings.flatMap((f) => f.nodes.map((id) => [id, f])));

/** @param {number} start @param {number} end */
function textOf(start, end) {
  return decoder.decode(bytes.subarray(start, end));
}

/** @param {{start: number, end: number}} node */
function excerptOf(node) {
  let end = Math.min(node.end, node.start + EXCERPT_BYTES);
  while (end < node.end && (bytes[end] & 0xc0) === 0x80) end++;
  return textOf(node.start, end).replace(/\s+/g, " ") + (end < node.end ? "…" : "");
}

/** @param {number} offset */
function describeOffset(offset) {
  const line = countPassing(lineStarts, (start) => start <= offset);
  return `line ${line}, column ${[...textOf(lineStarts[line - 1], offset)].length + 1}`;
}

/** @param {number} index */
function describeRule(index) {
  const rule = data.rules[index];
  if (!rule) return "";
  const right = rule.right.map((symbol) => data.symbols[symbol]).join(" ") || "%empty";
  return `${data.symbols[rule.left]} : ${right}${rule.label ? ` -> ${rule.label}` : ""}`;
}
