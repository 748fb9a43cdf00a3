// Filters the paper's statements by their words, formulas, section and verdict.

/* global all, byId */

/** What a reader types for a sign, as on a keyboard or in LaTeX. */
const TYPED_SIGNS = [
  [/<=|\\leq?(?![a-z])/g, "≤"],
  [/>=|\\geq?(?![a-z])/g, "≥"],
  [/!=|\\neq?(?![a-z])/g, "≠"],
  [/\*|\\cdot/g, "·"],
  [/\\?(var)?epsilon|\\?\beps\b/g, "ε"],
  [/\\?sigma/g, "σ"],
  [/\\?omega/g, "ω"],
  [/\\?\bmu(?![a-z])/g, "μ"],
  [/\\?\bnu(?![a-z])/g, "ν"],
];

/** Text in the one form that is compared. Set as MathML, `G_3` has the text `G3`. @param {string} text */
function plain(text) {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[_^]\(([^()]*)\)/g, "$1")
    .replace(/[_^{}$`]/g, "")
    .replaceAll("⋅", "·")
    .replaceAll("⊕", "+")
    .replaceAll("’", "'")
    .replace(/[-−–\s]+/g, " ")
    .replace(/ ?([^\p{L}\p{N} ]) ?/gu, "$1")
    .trim();
}

/** The ways to read a query: as words or with signs, and with its spaces or as one formula. */
function readings(query) {
  const withSigns = TYPED_SIGNS.reduce((text, [typed, sign]) => text.replace(typed, sign), query.toLowerCase());
  return [query, withSigns].map(plain).flatMap((text) => [text, text.replaceAll(" ", "")]);
}

/** Whether one of two sections, such as 2 and 2.3, lies within the other. @param {string} x @param {string} y */
const overlap = (x, y) => `${x}.`.startsWith(`${y}.`) || `${y}.`.startsWith(`${x}.`);

const statements = all("#ledger li").map((item) => {
  const part = item.closest(".part");
  const texts = [item, part.querySelector("h3")].map((it) => plain(it.textContent));
  return { item, section: part.dataset.section, texts };
});

function filterLedger() {
  const [query, verdict] = [byId("find").value, byId("verdict").value];
  const sought = readings(query);
  const askedSection = plain(query).match(/^(?:section|sec\.?|§) ?(\d+(?:\.\d+)*)\.?$/)?.[1];
  for (const { item, section, texts } of statements) {
    const isInSection = askedSection !== undefined && overlap(section, askedSection);
    const isFound = isInSection || texts.some((text) => sought.some((it) => text.includes(it)));
    item.hidden = !isFound || !["", item.dataset.verdict].includes(verdict);
  }
  all("#ledger .part").forEach((part) => (part.hidden = !part.querySelector("li:not([hidden])")));
  byId("found").value = `${statements.filter(({ item }) => !item.hidden).length} of ${statements.length}`;
}

byId("ledger").addEventListener("input", filterLedger);
// A link to a statement must not end at one that the filter hides.
byId("ledger").addEventListener("reveal", () => {
  byId("find").value = byId("verdict").value = "";
  filterLedger();
});
filterLedger();
