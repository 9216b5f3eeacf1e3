// One reading as a tree that folds.
"use strict";

const ROWS_AT_ONCE = 200;
const UNFOLDED_AT_FIRST = 40;

/** @param {Alternative} alternative */
function childrenOf(alternative) {
  return alternative.slice(1).map(nodeOf);
}

/**
 * Follows nodes that have one child, so that a chain of them takes one row.
 * @param {ForestNode} top @param {Set<NodeId>} shared
 */
function chainFrom(top, shared) {
  const chain = [top];
  for (let last = top; last.count === 1 && last.alternatives[0].length === 2; chain.push(last)) {
    last = nodeOf(last.alternatives[0][1]);
    if (last.count !== 1 || shared.has(last.id) !== shared.has(top.id)) break;
  }
  return chain;
}

/** @param {ForestNode} node */
function titleOf(node) {
  const label = node.count === 1 && data.rules[node.alternatives[0][0]]?.label;
  if (node.type) return label ? `${label} : ${node.type}` : node.type;
  return label ? `${node.name}:${label}` : node.name;
}

/** @param {ForestNode} node */
function tokenRow(node) {
  if (node.start === node.end) return element("div", "row faint", `${node.name} (not in the text)`);
  const text =
    node.end - node.start > EXCERPT_BYTES ? excerptOf(node) : textOf(node.start, node.end);
  const row = element("div", "row", element("span", "token", text.replace(/\n/g, "\\n")));
  if (!/^["']/.test(node.name)) row.append(element("span", "excerpt faint", node.name));
  return row;
}

/** A node with readings of its own leads to them. @param {ForestNode} node */
function choiceRow(node) {
  const name = element("span", "name", `${titleOf(node)}, ${node.count} readings`);
  const row = element("button", "row choice", name, element("span", "excerpt", excerptOf(node)));
  row.onclick = () => choose(node, { focus: true });
  return row;
}

/** For each fold, what fills it; a subtree gets its elements when it is first unfolded.
 * @type {WeakMap<Element, () => void>} */
const fillers = new WeakMap();

/** @param {HTMLDetailsElement} fold */
function unfold(fold) {
  fillers.get(fold)?.();
  fillers.delete(fold);
  fold.open = true;
}

/** @param {ForestNode} node @param {Set<NodeId>} shared */
function subtree(node, shared) {
  if (node.kind === TOKEN) return tokenRow(node);
  if (node.count > 1) return choiceRow(node);
  const chain = chainFrom(node, shared);
  const titles = chain.map(titleOf);
  const short = titles.length > 3 ? [titles[0], "…", ...titles.slice(-1)] : titles;
  const name = element("span", "name", short.join(" › "));
  name.title = titles.join(" › ");
  const alternative = chain[chain.length - 1].alternatives[0];
  const note = !alternative
    ? " (too large for this page)"
    : node.start === node.end
      ? "(empty)"
      : "";
  const excerpt = element("span", "excerpt", excerptOf(node), element("span", "faint", note));
  const className = shared.has(node.id) ? "row shared" : "row";
  if (!alternative || alternative.length === 1) return element("div", className, name, excerpt);
  const fold = element("details", "", element("summary", className, name, excerpt));
  fillers.set(fold, () =>
    addRows(fold.appendChild(element("div", "")), childrenOf(alternative), shared),
  );
  fold.ontoggle = () => fold.open && unfold(fold);
  return fold;
}

/** @param {HTMLElement} parent @param {ForestNode[]} nodes @param {Set<NodeId>} shared */
function addRows(parent, nodes, shared) {
  parent.append(...nodes.slice(0, ROWS_AT_ONCE).map((node) => subtree(node, shared)));
  if (nodes.length <= ROWS_AT_ONCE) return;
  const more = element("button", "row choice faint", `${nodes.length - ROWS_AT_ONCE} more…`);
  more.onclick = () => {
    addRows(parent, nodes.slice(ROWS_AT_ONCE), shared);
    moveFocus(more, 1);
    more.remove();
  };
  parent.append(more);
}

/** Unfolds what is this reading's own, nearest the top first. @param {HTMLElement} tree */
function unfoldDifference(tree) {
  const levels = [tree];
  for (const level of levels) {
    for (const fold of level.querySelectorAll(":scope > details")) {
      if (!(fold instanceof HTMLDetailsElement) || fold.querySelector(".shared")) continue;
      if (levels.length > UNFOLDED_AT_FIRST) return;
      unfold(fold);
      levels.push(/** @type {HTMLElement} */ (fold.lastElementChild));
    }
  }
}

/** The nodes of one reading, down to the next choices. @param {Alternative} alternative */
function nodesUnder(alternative) {
  const found = new Set(alternative.slice(1));
  for (const id of found) {
    const { count, alternatives } = nodeOf(id);
    if (count === 1) alternatives[0].slice(1).forEach((child) => found.add(child));
  }
  return found;
}

/** @param {ForestNode} place */
function sharedNodes(place) {
  const [first, ...others] = place.alternatives.map(nodesUnder);
  return new Set(others.length ? [...first].filter((id) => others.every((o) => o.has(id))) : []);
}
