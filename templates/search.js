// Search. The index is loaded by script tags, because `fetch` fails on a page opened from a file.

/**
 * @typedef {{anchor: string, heading: string, text: string}} Passage
 * @typedef {{url: string, title: string, number: ?string, passages: Passage[]}} Page
 * @typedef {{page: Page, passage: Passage, title: string, heading: string, text: string}} Entry
 *   A passage, with its three texts folded.
 */

const SHOWN = 30;
const SNIPPET = 170;
const dialog = document.querySelector("dialog.search");
const button = document.querySelector(".open-search");
if (dialog && button) start();

/**
 * Drops the differences that a reader does not type: case, accents, and the shapes of ε and of quotes.
 * @param {string} text
 */
function fold(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u0337\u0339-\u036f]/g, "");
  return bare.replace(/[’′]/g, "'").replace(/[–−]/g, "-").replaceAll("ς", "σ").replaceAll("∗", "*");
}

/**
 * @param {Page} page
 * @returns {Entry[]}
 */
function entriesOf(page) {
  const title = fold(page.title);
  return page.passages.map((passage) => ({ page, passage, title, heading: fold(passage.heading), text: fold(passage.text) }));
}

/**
 * Loads every shard, in the order of the course. The first says how many there are.
 * @returns {Promise<Entry[]>}
 */
async function loadIndex() {
  const shards = [];
  let total = 1;
  window.statebookIndex = (index, count, pages) => {
    shards[index] = pages.flatMap(entriesOf);
    total = count;
  };
  const load = (index) =>
    new Promise((onload, onerror) => {
      const src = `${document.body.dataset.root}statebook/search/${index}.js`;
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    });
  await load(0);
  await Promise.all(Array.from({ length: total - 1 }, (_, at) => load(at + 1)));
  return shards.flat();
}

/**
 * Zero unless the entry has every word. A heading counts for most, and then the words side by side.
 * @param {Entry} entry
 * @param {string[]} words
 */
function score({ passage, title, heading, text }, words) {
  const name = passage.anchor ? heading : title;
  const worth = (word) => (name.includes(word) ? 10 : 0) + Math.min(text.split(word, 5).length - 1, 4);
  const worths = words.map(worth);
  const hasAll = words.every((word, at) => worths[at] || title.includes(word));
  const together = words.length > 1 && `${name} ${text}`.includes(words.join(" "));
  return hasAll ? worths.reduce((sum, each) => sum + each, together ? 15 : 0) : 0;
}

/**
 * Where the words are in a text as it was written, in order.
 * @param {string} text
 * @param {string[]} words
 * @returns {[number, number][]}
 */
function occurrences(text, words) {
  let folded = "";
  const origins = [];
  for (const { 0: character, index } of text.matchAll(/./gsu)) {
    folded += fold(character);
    while (origins.length < folded.length) origins.push([index, index + character.length]);
  }
  const found = [];
  for (const word of words) {
    for (let at = folded.indexOf(word); at >= 0; at = folded.indexOf(word, at + word.length)) {
      found.push([origins[at][0], origins[at + word.length - 1][1]]);
    }
  }
  return found.sort((a, b) => a[0] - b[0]);
}

/**
 * @param {string} tag
 * @param {...(Node | string)} children
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * The text round the first of the words, with each of them marked.
 * @param {string} text
 * @param {string[]} words
 */
function snippet(text, words) {
  const found = occurrences(text, words);
  const first = found[0]?.[0] ?? 0;
  // Cut at a space if there is one near, which in some scripts there is not.
  const cut = (at) => at + text.slice(at, at + 20).indexOf(" ") + 1;
  let at = first > 60 ? cut(first - 50) : 0;
  const end = cut(at + SNIPPET);
  const parts = at ? ["… "] : [];
  for (const [from, to] of found) {
    if (from < at || to > end) continue;
    parts.push(text.slice(at, from), element("mark", text.slice(from, to)));
    at = to;
  }
  return element("small", ...parts, text.slice(at, end), end < text.length ? "…" : "");
}

/**
 * @param {Entry} entry
 * @param {string[]} words
 */
function result({ page, passage }, words) {
  const title = [page.number, page.title].filter(Boolean).join("\u2002");
  const link = element("a", passage.heading ? `${title} › ${passage.heading}` : title, snippet(passage.text, words));
  link.href = document.body.dataset.root + page.url + (passage.anchor && `#${encodeURIComponent(passage.anchor)}`);
  return element("li", link);
}

/**
 * @param {Entry[]} index
 * @param {string} query
 */
function show(index, query) {
  const words = fold(query).split(/\s+/).filter(Boolean);
  const scored = index.map((entry) => ({ entry, score: score(entry, words) }));
  const hits = scored.filter((hit) => hit.score).sort((a, b) => b.score - a.score);
  dialog.querySelector("ol").replaceChildren(...hits.slice(0, SHOWN).map((hit) => result(hit.entry, words)));
  const count = ["Nothing found", "1 section"][hits.length] ?? `${hits.length} sections`;
  say(words.length ? count + (hits.length > SHOWN ? `; the best ${SHOWN} are shown` : "") : "");
}

/** @param {string} status */
function say(status) {
  dialog.querySelector('[role="status"]').textContent = status;
}

/**
 * The arrow keys move among the field and the results, and Enter in the field opens the first.
 * @param {KeyboardEvent} event
 */
function steer(event) {
  if (event.isComposing) return;
  const stops = [...dialog.querySelectorAll("input, a")];
  const at = stops.indexOf(document.activeElement);
  if (event.key === "ArrowDown") stops[at + 1]?.focus();
  else if (event.key === "ArrowUp") stops[at - 1]?.focus();
  else if (event.key === "Enter" && at === 0) stops[1]?.click();
  else if (event.key === "Escape") dialog.close();
  else return;
  event.preventDefault();
}

function start() {
  const input = dialog.querySelector("input");
  let index;
  const update = async () => {
    try {
      show(await (index ??= loadIndex()), input.value);
    } catch {
      index = undefined;
      say("The search index could not be loaded.");
    }
  };
  const open = () => {
    dialog.showModal();
    input.select();
    update();
  };
  button.hidden = false;
  button.addEventListener("click", open);
  input.addEventListener("input", update);
  dialog.addEventListener("keydown", steer);
  dialog.addEventListener("click", ({ target }) => {
    if (target === dialog || target.closest("a")) dialog.close();
  });
  addEventListener("keydown", (event) => {
    const isTyping = event.target.closest?.("input, textarea, select, [contenteditable]");
    if (event.key !== "/" || isTyping || dialog.open || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    open();
  });
}
