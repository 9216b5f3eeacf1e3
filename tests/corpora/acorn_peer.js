// Prints a line of JSON for each file named: null if acorn rejects it both as a script and as a
// module, else the spans of its tokens and of its phrases, in bytes.
/* eslint-env node */
"use strict";

const acorn = require("acorn");
const fs = require("fs");

const PHRASE = /(Expression|Statement|Declaration)$/;

function parse(text, sourceType) {
  const onToken = [];
  try {
    return [acorn.parse(text, { ecmaVersion: 2022, allowHashBang: true, sourceType, onToken }), onToken];
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}

function phrasesOf(root) {
  const phrases = [];
  for (const pending = [root]; pending.length > 0; ) {
    const node = pending.pop();
    // acorn counts the parameters and the body of a method as a function.
    if (node.value && node.value.type === "FunctionExpression" && node.type !== "PropertyDefinition") {
      node.value.type = "Method";
    }
    if (PHRASE.test(node.type)) phrases.push(node);
    for (const child of Object.values(node).flat()) {
      if (child && child.type) pending.push(child);
    }
  }
  return phrases;
}

function readingOf(text) {
  // A text that is both is read as a module, unless it has a comment that only a script allows.
  const [first, second] = text.includes("<!--") ? ["script", "module"] : ["module", "script"];
  const result = parse(text, first) || parse(text, second);
  if (!result) return null;
  const offsets = [0];
  for (const character of text) {
    const before = offsets[offsets.length - 1];
    if (character.length === 2) offsets.push(before);
    offsets.push(before + Buffer.byteLength(character));
  }
  const spanOf = (it) => [offsets[it.start], offsets[it.end]];
  return [result[1].filter((it) => it.start < it.end).map(spanOf), phrasesOf(result[0]).map(spanOf)];
}

for (const path of process.argv.slice(2)) {
  console.log(JSON.stringify(readingOf(fs.readFileSync(path, "utf8"))));
}
