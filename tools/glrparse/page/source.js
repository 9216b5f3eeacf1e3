// The source text, with its ambiguous places marked.
"use strict";

/** @typedef {{start: number, end: number, element: HTMLElement}} Mark */

const LINES_IN_BLOCK = 200;
const LINE_HEIGHT = 20;

/** In source order. Each lies wholly inside or outside every place. @type {Mark[]} */
const marks = [];

/** The offsets where the count of covering places may change, each with its change. */
function placeEdges() {
  /** @type {Map<number, number>} */
  const edges = new Map();
  for (const { start, end } of places) {
    edges.set(start, (edges.get(start) ?? 0) + 1);
    edges.set(end, (edges.get(end) ?? 0) - 1);
  }
  return [...edges].sort((a, b) => a[0] - b[0]);
}

/** @param {HTMLElement} code @param {number} start @param {number} end @param {number} depth */
function addMark(code, start, end, depth) {
  const mark = element("mark", depth > 1 ? "deep" : "", textOf(start, end));
  mark.dataset.index = String(marks.push({ start, end, element: mark }) - 1);
  code.append(mark);
}

function showSource() {
  const edges = placeEdges();
  const emptyPlaces = new Set(places.filter((p) => p.start === p.end).map((p) => p.start));
  let [at, edge, depth] = [0, 0, 0];
  for (let first = 0; first < lineStarts.length; first += LINES_IN_BLOCK) {
    const count = Math.min(LINES_IN_BLOCK, lineStarts.length - first);
    const blockEnd = lineStarts[first + count] ?? bytes.length + 1;
    const code = element("pre", "");
    while (at < blockEnd) {
      if (edges[edge]?.[0] === at) depth += edges[edge++][1];
      if (emptyPlaces.has(at)) addMark(code, at, at, 1);
      const end = Math.min(edges[edge]?.[0] ?? blockEnd, blockEnd);
      if (depth > 0) addMark(code, at, end, depth);
      else code.append(textOf(at, end));
      at = end;
    }
    const numbers = Array.from({ length: count }, (_, line) => first + line + 1).join("\n");
    const block = element("div", "lines", element("pre", "numbers", numbers), code);
    block.style.setProperty("contain-intrinsic-height", `${count * LINE_HEIGHT}px`);
    byId("source").append(block);
  }
}

/** @param {ForestNode} place @param {{start: number, end: number}} inner */
function covers(place, inner) {
  return place.start <= inner.start && inner.end <= place.end;
}

/** @param {ForestNode} place */
function highlight(place) {
  for (const old of byId("source").querySelectorAll(".chosen")) old.classList.remove("chosen");
  const first = countPassing(marks, (mark) => mark.start < place.start);
  for (let i = first; marks[i] && covers(place, marks[i]); i++) {
    marks[i].element.classList.add("chosen");
  }
  const view = byId("source").getBoundingClientRect();
  const box = marks[first].element.getBoundingClientRect();
  const inSight = box.top >= view.top && box.top + LINE_HEIGHT <= view.bottom;
  marks[first].element.scrollIntoView({ block: inSight ? "nearest" : "center", inline: "nearest" });
}

/** The smallest place around a piece of text. @param {{start: number, end: number}} inner @param {ForestNode[]} among */
function smallestAround(inner, among) {
  /** @type {ForestNode | undefined} */
  let best;
  for (const place of among) {
    if (covers(place, inner) && (!best || place.end - place.start < best.end - best.start))
      best = place;
  }
  return best;
}
