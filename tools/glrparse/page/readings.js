// The readings of the chosen place, side by side, and the list of causes.
"use strict";

const READING_COLORS = 4;

/** The text, with brackets around each child of several tokens. @param {Alternative} alternative */
function bracketed(alternative) {
  const line = element("code", "bracketed");
  const children = childrenOf(alternative).filter((child) => child.start < child.end);
  for (const child of children.slice(0, ROWS_AT_ONCE)) {
    const last = chainFrom(child, new Set()).pop() ?? child;
    const compound = children.length > 1 && last.alternatives.some((a) => a.length > 2);
    if (compound) line.append(element("b", "", "["), excerptOf(child), element("b", "", "]"), " ");
    else line.append(excerptOf(child), " ");
  }
  return line;
}

/** @param {string} text */
function fixLine(text) {
  const code = element("code", "", text);
  const copy = element("button", "", "Copy");
  copy.onclick = () => {
    getSelection()?.selectAllChildren(code);
    navigator.clipboard?.writeText(text).then(
      () => (copy.textContent = "Copied"),
      () => {},
    );
  };
  return element("div", "fix", element("span", "faint", "fix:"), code, copy);
}

/** @param {ForestNode} place @param {number} index @param {Set<NodeId>} shared */
function readingCard(place, index, shared) {
  const alternative = place.alternatives[index];
  const title = place.count > 1 ? `Reading ${index + 1}` : "The tree";
  const card = element("section", "reading");
  card.style.setProperty("--reading", `var(--reading-${index % READING_COLORS})`);
  card.append(element("h3", "", title, element("code", "", describeRule(alternative[0]))));
  if (place.count > 1) card.append(bracketed(alternative));
  for (const fix of findingsByNode.get(place.id)?.fixes ?? []) {
    if (fix.reading === index) card.append(fixLine(fix.text));
  }
  const tree = card.appendChild(element("div", "tree"));
  addRows(tree, childrenOf(alternative), shared);
  unfoldDifference(tree);
  return card;
}

/** @param {ForestNode} place */
function readingCards(place) {
  const shared = place.count > 1 ? sharedNodes(place) : new Set();
  const cards = place.alternatives.map((_, index) => readingCard(place, index, shared));
  const row = element("div", "readings", ...cards);
  if (place.count > cards.length)
    row.append(element("p", "", `and ${place.count - cards.length} more`));
  return row;
}

let current = 0;

/** @param {ForestNode} place */
function headingOf(place) {
  const heading = element("h2", "", `This ${place.name} has ${place.count} readings `);
  heading.append(element("span", "faint", `at ${describeOffset(place.start)} `));
  const outer = smallestAround(place, places.slice(0, current));
  if (outer) {
    const link = heading.appendChild(element("button", "", `inside an ambiguous ${outer.name}`));
    link.onclick = () => choose(outer, { focus: true });
  }
  return heading;
}

/** @param {ForestNode} place @param {{focus?: boolean}} options */
function choose(place, { focus = false } = {}) {
  current = placeIndexes.get(place.id) ?? 0;
  const finding = findingsByNode.get(place.id);
  const hadFocus = byId("detail").contains(document.activeElement);
  byId("position").textContent = `ambiguity ${current + 1} of ${places.length}`;
  byId("detail").replaceChildren(
    headingOf(place),
    element("p", "", finding?.message ?? ""),
    readingCards(place),
  );
  byId("detail").scrollTo(0, 0);
  data.findings.forEach((other, index) => {
    byId("findings").children[index].ariaCurrent = other === finding ? "true" : null;
  });
  highlight(place);
  if (focus || hadFocus) focusReading(0);
}

/** @param {number} steps */
function chooseNext(steps) {
  if (places.length) choose(places[(current + steps + places.length) % places.length]);
}

/** A click on a cause goes to its next place. */
function showFindings() {
  for (const finding of data.findings) {
    const button = element(
      "button",
      "",
      element("b", "", `${finding.nodes.length}×`),
      finding.message,
    );
    button.onclick = () => {
      const next = finding.nodes.indexOf(places[current].id) + 1;
      choose(nodeOf(finding.nodes[next % finding.nodes.length]));
    };
    byId("findings").append(button);
  }
}
