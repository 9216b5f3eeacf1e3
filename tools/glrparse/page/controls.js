// The keyboard and the mouse, and the start of it all.
"use strict";

/** The rows of a tree that can take the focus. @param {?Element} tree */
function stopsOf(tree) {
  const rows = /** @type {HTMLElement[]} */ ([
    ...(tree?.querySelectorAll("summary, button") ?? []),
  ]);
  return rows.filter((row) => !row.closest("details:not([open]) > div"));
}

/** @param {number} index */
function focusReading(index) {
  stopsOf(byId("detail").querySelectorAll(".tree")[index])[0]?.focus();
}

/** @param {HTMLElement} row @param {number} steps */
function moveFocus(row, steps) {
  const stops = stopsOf(row.closest(".tree"));
  stops[stops.indexOf(row) + steps]?.focus();
}

/** @param {HTMLElement} row @param {string} key */
function onArrow(row, key) {
  const fold = row.matches("summary") ? row.closest("details") : null;
  if (key === "ArrowRight" && fold && !fold.open) unfold(fold);
  else if (key === "ArrowLeft" && fold?.open) fold.open = false;
  else if (key === "ArrowLeft")
    (fold ?? row).parentElement?.closest("details")?.querySelector("summary")?.focus();
  else moveFocus(row, key === "ArrowUp" ? -1 : 1);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (key === "n" || key === "p") chooseNext(key === "n" ? 1 : -1);
  else if (/^[1-9]$/.test(key)) focusReading(Number(key) - 1);
  else if (key.startsWith("Arrow") && target instanceof HTMLElement && target.closest(".tree"))
    onArrow(target, key);
  else return;
  event.preventDefault();
}

/** @param {MouseEvent} event */
function onSourceClick({ target }) {
  const mark = target instanceof HTMLElement && marks[Number(target.dataset.index)];
  const place = mark && smallestAround(mark, places);
  if (place) choose(place);
}

document.title = `${data.file}: parse forest`;
byId("file").textContent = data.file;
showSource();
showFindings();
showRepairs();
document.onkeydown = onKey;
byId("source").onclick = onSourceClick;
byId("previous").onclick = () => chooseNext(-1);
byId("next").onclick = () => chooseNext(1);
for (const id of ["previous", "next"]) byId(id).toggleAttribute("disabled", places.length < 2);
if (places.length > 0) {
  choose(data.findings.length ? nodeOf(data.findings[0].nodes[0]) : places[0]);
} else {
  byId("position").textContent = "no ambiguity";
  byId("detail").append(...readingCards(nodeOf(0)));
}
