// What page_test.c does on the page. It sees only the document, as a user would.
/* exported run, exploreLongFile, readMarkupAsText, readPartOfRepetition */
"use strict";

/** @param {string} selector */
function all(selector) {
  return /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
}

/** @param {string} selector */
function texts(selector) {
  return all(selector).map((found) => found.textContent?.trim());
}

/** @param {unknown} got @param {unknown} wanted */
function expectSame(got, wanted) {
  const [a, b] = [JSON.stringify(got), JSON.stringify(wanted)];
  if (a !== b) throw new Error(`got ${a}, wanted ${b}`);
}

/** @param {string} key */
function press(key) {
  document.activeElement?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

function exploreLongFile() {
  expectSame(texts("mark"), ["(a + b) + c + d", "x + y + z"]);
  expectSame(texts("mark.chosen"), ["(a + b) + c + d"]);

  all("mark")[1].click();
  expectSame(texts("h2 .faint"), ["at line 10000, column 4"]);
  expectSame(texts(".bracketed").sort(), ["[x + y] + z", "x + [y + z]"]);
  const [left, right] = all(".reading").map((card) => card.getBoundingClientRect());
  expectSame([left.top === right.top, left.right <= right.left], [true, true]);
  const [view, mark] = all("#source, mark.chosen").map((found) => found.getBoundingClientRect());
  expectSame([view.top <= mark.top, mark.bottom <= view.bottom], [true, true]);

  expectSame(texts("#findings b"), ["2×"]);
  const fixes = all(".reading").map((card) =>
    [".bracketed", ".fix code"].map((part) => card.querySelector(part)?.textContent?.trim()),
  );
  expectSame(fixes.sort(), [
    ["[x + y] + z", "%priority left(add)"],
    ["x + [y + z]", "%priority right(add)"],
  ]);

  press("p");
  expectSame(texts("#position"), ["ambiguity 1 of 2"]);
  press("2");
  expectSame(all(".reading")[1].contains(document.activeElement), true);
  press("ArrowRight");
  const fold = document.activeElement?.closest("details");
  press("ArrowLeft");
  press("ArrowLeft");
  expectSame(document.activeElement?.closest("details")?.open, false);
  expectSame(fold?.querySelector(".token") !== null, true);
  press("ArrowRight");
  expectSame(document.activeElement?.closest("details")?.open, true);
}

function readMarkupAsText() {
  expectSame(all("img").length, 0);
  expectSame(texts("h1"), ["<img>"]);
  expectSame(texts("mark"), ['\x3C/script><img> \x3C!--<script> &amp;\\"']);
  expectSame(
    texts(".reading:first-child .excerpt").some((t) => t?.includes("\x3C/script>")),
    true,
  );
}

function readPartOfRepetition() {
  expectSame(texts("mark"), ["aaa"]);
  expectSame(texts(".bracketed").sort(), ["[aa] a", "a [aa]"]);
  expectSame(texts("#findings b"), ["1×"]);
}

/** @param {() => void} steps */
function run(steps) {
  try {
    steps();
    document.title = "passed";
  } catch (error) {
    document.title = String(error);
  }
}
