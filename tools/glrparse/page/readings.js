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

/** @param {string} text @param {Reading} reading @param {Finding} finding */
function fixLine(text, reading, finding) {
  const code = element("code", "", text);
  const copy = element("button", "", "Copy");
  const places = finding.nodes.length;
  const reach = places > 1 ? `settles ${reading.fixed} of ${places}` : "";
  copy.onclick = () => {
    getSelection()?.selectAllChildren(code);
    navigator.clipboard?.writeText(text).then(
      () => (copy.textContent = "Copied"),
      () => {},
    );
  };
  return element(
    "div",
    "fix",
    element("span", "faint", "fix:"),
    code,
    element("span", "faint", reach),
    copy,
  );
}

/** The indexes of a place's alternatives, by rule and then by cut. @param {ForestNode} place */
function alternativesInOrder(place) {
  const cut = (/** @type {Alternative} */ alternative) =>
    childrenOf(alternative).reduce((sum, child) => sum + child.end, 0);
  return place.alternatives
    .map((alternative, index) => ({ index, rule: alternative[0], cut: cut(alternative) }))
    .sort((a, b) => a.rule - b.rule || a.cut - b.cut);
}

/**
 * A finding describes the readings of its first place. This pairs them with the alternatives of
 * another, if the two have the same rules.
 * @param {ForestNode} place @param {Finding} finding @returns {Map<number, Reading>}
 */
function readingsByAlternative(place, finding) {
  const own = alternativesInOrder(place);
  const model = alternativesInOrder(nodeOf(finding.nodes[0]));
  const pairs = new Map();
  if (own.map(({ rule }) => rule).join() !== model.map(({ rule }) => rule).join()) return pairs;
  model.forEach(({ index }, rank) => {
    const reading = finding.readings.find(({ alternative }) => alternative === index);
    if (reading) pairs.set(own[rank].index, reading);
  });
  return pairs;
}

/** The fixes that belong to no card, each with its reading. @param {Finding} finding @param {Reading[]} paired */
function otherFixes(finding, paired) {
  return finding.readings.flatMap((reading) =>
    reading.fix && !paired.includes(reading)
      ? [
          element("p", "", "For a reading like ", element("code", "", reading.text)),
          fixLine(reading.fix, reading, finding),
        ]
      : [],
  );
}

/** @param {ForestNode} place @param {number} index @param {Set<NodeId>} shared @param {Reading} [reading] */
function readingCard(place, index, shared, reading) {
  const alternative = place.alternatives[index];
  const title = place.count > 1 ? `Reading ${index + 1}` : "The tree";
  const card = element("section", "reading");
  card.style.setProperty("--reading", `var(--reading-${index % READING_COLORS})`);
  card.append(element("h3", "", title, element("code", "", describeRule(alternative[0]))));
  const finding = findingsByNode.get(place.id);
  if (place.count > 1) card.append(bracketed(alternative));
  if (reading?.gloss && finding?.nodes[0] === place.id)
    card.append(element("p", "faint", reading.gloss));
  if (reading?.fix && finding) card.append(fixLine(reading.fix, reading, finding));
  const tree = card.appendChild(element("div", "tree"));
  addRows(tree, childrenOf(alternative), shared);
  unfoldDifference(tree);
  return card;
}

/** @param {ForestNode} place */
function readingCards(place) {
  const finding = findingsByNode.get(place.id);
  const readings = finding ? readingsByAlternative(place, finding) : new Map();
  const shared = place.count > 1 ? sharedNodes(place) : new Set();
  const cards = place.alternatives.map((_, index) =>
    readingCard(place, index, shared, readings.get(index)),
  );
  const row = element("div", "readings", ...cards);
  if (place.count > cards.length)
    row.append(element("p", "", `and ${place.count - cards.length} more`));
  return finding ? [row, ...otherFixes(finding, [...readings.values()])] : [row];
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

/** Only the innermost places have a finding, so an outer one leads to the first of those.
 * @param {ForestNode} place */
function causeOf(place) {
  const finding = findingsByNode.get(place.id);
  const inner = places.find((other) => covers(place, other) && findingsByNode.has(other.id));
  if (finding || !inner) return element("p", "", finding?.summary ?? "");
  const link = element("button", "", "Go to an innermost one");
  link.onclick = () => choose(inner, { focus: true });
  return element(
    "p",
    "",
    "The causes and the fixes are shown at the ambiguities inside it. ",
    link,
  );
}

/** @param {ForestNode} place @param {{focus?: boolean}} options */
function choose(place, { focus = false } = {}) {
  current = placeIndexes.get(place.id) ?? 0;
  const finding = findingsByNode.get(place.id);
  const hadFocus = byId("detail").contains(document.activeElement);
  byId("position").textContent = `ambiguity ${current + 1} of ${places.length}`;
  byId("detail").replaceChildren(
    headingOf(place),
    causeOf(place),
    ...readingCards(place),
    element("p", "faint advice", finding?.advice ?? ""),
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
      finding.summary,
    );
    button.onclick = () => {
      const next = finding.nodes.indexOf(places[current].id) + 1;
      choose(nodeOf(finding.nodes[next % finding.nodes.length]));
    };
    byId("findings").append(button);
  }
}

/** What --recover did is listed after the causes. */
function showRepairs() {
  for (const repair of data.repairs.slice(0, ROWS_AT_ONCE)) {
    const what = element("code", "", repair.symbol ?? excerptOf(repair));
    byId("findings").append(
      element("p", "", `${describeOffset(repair.start)}: ${repair.kind} `, what),
    );
  }
  const more = data.repairs.length - ROWS_AT_ONCE;
  if (more > 0) byId("findings").append(element("p", "", `and ${more} more repairs`));
}
