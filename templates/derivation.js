// What a block does that paper cannot: stepping, pointing, running a word and enlarging a figure.
// The page reads in full without it, so every control is made here.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {string} label @param {() => void} act */
function button(label, act) {
  const element = make("button", { type: "button" }, label);
  element.addEventListener("click", act);
  return element;
}

/** A disabled button would lose the focus, and the arrow keys with it. @param {Element} element @param {boolean} usable */
function enable(element, usable) {
  element.setAttribute("aria-disabled", String(!usable));
}

/** @param {ParentNode} root @param {string} selector @returns {HTMLElement[]} */
const all = (root, selector) => [...root.querySelectorAll(selector)];

/** @param {string | undefined} list */
const keysOf = (list) => (list ? list.split(" ") : []);

/** @param {KeyboardEvent} event */
const isModified = (event) => event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;

/** Keys are unique only within a step. @param {Element} element */
const scopeOf = (element) => element.closest(".step, .derivation");

/** What carries one of `keys` in the same step as `origin`. @param {Element} origin @param {string[]} keys */
function keyed(origin, keys) {
  const [scope, wanted] = [scopeOf(origin), new Set(keys)];
  return all(scope, "[data-key]").filter((element) => wanted.has(element.dataset.key) && scopeOf(element) === scope);
}

// Pointing

/** A figure that repeats the one before is hidden, so that one stands in for it. @param {HTMLElement} part */
function standIn(part) {
  const figure = part.closest(".repeats:not(.stage > *)");
  if (!figure) return part;
  const figures = all(figure.closest(".derivation"), ".drawing");
  const shown = figures.slice(0, figures.indexOf(figure)).findLast((other) => !other.matches(".repeats"));
  return shown?.querySelector(`[data-q="${part.dataset.q}"]`) ?? part;
}

/** @param {EventTarget | null} target */
function pointAt(target) {
  for (const element of all(document, ".pointed, .pointing")) element.classList.remove("pointed", "pointing");
  const pointer = target instanceof Element ? target.closest("[data-to]") : null;
  if (!pointer) return;
  pointer.classList.add("pointing");
  for (const part of keyed(pointer, keysOf(pointer.dataset.to))) standIn(part).classList.add("pointed");
}

/** The pointers of a table or of some equations are one tab stop, and the arrow keys move among them. @param {HTMLElement} holder */
function addPointerKeys(holder) {
  const pointers = all(holder, "span[data-to]");
  pointers.forEach((pointer, at) => (pointer.tabIndex = at === 0 ? 0 : -1));
  holder.addEventListener("keydown", (event) => {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    const at = pointers.indexOf(event.target);
    if (!step || at < 0 || isModified(event) || !pointers[at + step]) return;
    event.preventDefault();
    pointers[at + step].focus();
  });
}

// The stepper

/** Scrolls `box`, and never the page, to show as much of `parts` as it can. @param {Element} box @param {Element[]} parts */
function bringIntoView(box, parts) {
  const rects = parts.filter((part) => box.contains(part)).map((part) => part.getBoundingClientRect()).filter((rect) => rect.height > 0);
  if (rects.length === 0) return;
  const view = box.getBoundingClientRect();
  const shift = (low, high) => {
    const [first, last] = [Math.min(...rects.map((rect) => rect[low])), Math.max(...rects.map((rect) => rect[high]))];
    // When they do not all fit, the last one matters most: it is the result of the others.
    const start = last - first > view[high] - view[low] ? rects.at(-1)[low] : first;
    return Math.min(Math.max(0, last + 12 - view[high]), start - 12 - view[low]);
  };
  box.scrollBy({ left: shift("left", "right"), top: shift("top", "bottom"), behavior: "instant" });
}

/** The figures of a stepper, lifted out of its work so that they stay in sight. */
class Stage {
  /** @param {HTMLElement} work */
  constructor(work) {
    this.element = make("div", { class: "stage", tabindex: "0", role: "group", "aria-label": "Figures" });
    this.places = all(work, ".drawing").map((figure) => ({ figure, home: make("span", { hidden: "" }) }));
    this.element.hidden = this.places.length === 0;
    for (const { figure, home } of this.places) {
      figure.replaceWith(home);
      this.element.append(figure);
    }
    work.before(this.element);
  }

  close() {
    for (const { figure, home } of this.places) {
      figure.hidden = false;
      home.replaceWith(figure);
    }
    this.element.remove();
  }

  /** Shows the figures that are always there, and those of the latest group that has any. */
  update() {
    const present = this.places.filter(({ home }) => !home.closest(".unseen"));
    const groupOf = ({ home }) => home.closest(".work [data-key]");
    const latest = present.map(groupOf).findLast(Boolean);
    for (const place of this.places) place.figure.hidden = !present.includes(place) || (groupOf(place) ?? latest) !== latest;
  }

  /** The size of each figure now shown, in its own pixels. */
  sizes() {
    return this.places.filter(({ figure }) => !figure.hidden).map(({ figure }) => {
      const { width, height } = figure.querySelector("svg").viewBox.baseVal;
      return { width, height: height + Number(figure.style.getPropertyValue("--headroom")) };
    });
  }

  /** Takes one scale and one height for all frames, so that nothing jumps. @param {Fit} fit */
  resize({ pixel, height }) {
    this.element.style.setProperty("--pixel", `${pixel}px`);
    this.element.style.height = `${height + 12}px`;
  }
}

/**
 * @typedef {{width: number, height: number}} Size
 * @typedef {{pixel: number, height: number, isWhole: boolean}} Fit
 */

const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** The height of figures set in lines, as the stylesheet sets them. @param {Size[]} sizes @param {number} pixel @param {number} width */
function heightInLines(sizes, pixel, width) {
  let [above, line, used] = [0, 0, 0];
  for (const size of sizes) {
    if (used > 0 && used + size.width * pixel > width) [above, line, used] = [above + line + 8, 0, 0];
    line = Math.max(line, size.height * pixel);
    used += size.width * pixel + 24;
  }
  return above + line;
}

/** The largest legible scale at which the figures of every frame fit `room`. @param {Size[][]} frames @param {Size} room @returns {Fit} */
function fitFigures(frames, room) {
  const widest = Math.max(...frames.flat().map((size) => size.width));
  for (let pixel = rem() / 18.5; ; pixel *= 0.98) {
    const height = Math.max(...frames.map((sizes) => heightInLines(sizes, pixel, room.width)));
    const isWhole = height <= room.height && widest * pixel <= room.width;
    if (isWhole || pixel < 0.58) return { pixel, height: Math.min(height, room.height), isWhole };
  }
}

class Stepper {
  /** The frame that is shown; -1 is all of them at once. */
  at = -1;
  /** @type {Stage | null} */
  stage = null;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.work = root.querySelector(":scope > .work");
    this.frames = [...root.querySelector("template").content.children];
    this.back = button("‹ Back", () => this.go(this.at - 1));
    this.next = button("", () => this.go(this.at + 1));
    this.whole = button("Show all", () => this.close());
    this.count = make("span", { class: "count" });
    this.narration = make("div", { class: "narration", "aria-live": "polite" });
    root.prepend(make("div", { class: "controls", role: "group", "aria-label": "Steps" }, this.back, this.next, this.count, this.whole), this.narration);
    this.label();
  }

  label() {
    const stepping = this.at >= 0;
    this.back.hidden = this.whole.hidden = this.narration.hidden = !stepping;
    this.next.textContent = stepping ? "Next ›" : "Step through ›";
    this.count.textContent = stepping ? `${this.at + 1} of ${this.frames.length}` : "";
    enable(this.back, this.at > 0);
    enable(this.next, this.at < this.frames.length - 1);
  }

  open() {
    this.root.classList.add("stepping", "wide");
    this.stage = new Stage(this.work);
    this.work.tabIndex = 0;
    this.at = 0;
    this.label();
    this.fit();
    this.root.scrollIntoView({ block: "nearest", behavior: "instant" });
  }

  close() {
    if (!this.stage) return;
    this.stage.close();
    [this.stage, this.at] = [null, -1];
    this.root.classList.remove("stepping", "wide", "beside");
    this.work.removeAttribute("tabindex");
    this.work.style.height = this.narration.style.height = "";
    for (const part of all(this.root, ".lit, .unseen")) part.classList.remove("lit", "unseen");
    this.label();
    this.next.focus();
  }

  /** Goes through every frame to find the room that the largest needs. */
  measure() {
    this.work.style.height = this.narration.style.height = "";
    const needs = this.frames.map((_, at) => {
      this.show(at);
      const widest = (selector) => Math.max(17 * rem(), ...all(this.work, selector).map((part) => part.offsetWidth));
      // Equations can wrap, and tables cannot.
      const width = Math.max(widest(".worked"), Math.min(widest(".equations > div"), 26 * rem()));
      return { figures: this.stage.sizes(), width, height: this.work.scrollHeight, narration: this.narration.offsetHeight };
    });
    const [width, height, narration] = ["width", "height", "narration"].map((part) => Math.max(...needs.map((need) => need[part])));
    this.narration.style.height = `${narration}px`;
    return { figures: needs.map((need) => need.figures), work: { width: width + 2 * rem(), height: height + 1 } };
  }

  /** The work goes under the figures, or beside them if it would have to scroll and they stay large. */
  fit() {
    this.root.classList.remove("beside");
    const { figures, work } = this.measure();
    const above = this.narration.getBoundingClientRect().bottom - this.root.getBoundingClientRect().top;
    const [width, height] = [this.narration.clientWidth - 2, parseFloat(getComputedStyle(this.root).maxHeight) - above - 30];
    const over = fitFigures(figures, { width, height: Math.max(height * 0.56, height - work.height) });
    const beside = fitFigures(figures, { width: width - work.width - rem(), height });
    const isBeside = over.height > 0 && over.height + work.height > height && beside.isWhole && beside.pixel > 0.75 * over.pixel;
    this.root.classList.toggle("beside", isBeside);
    this.root.style.setProperty("--work-width", `${work.width}px`);
    this.work.style.height = `${isBeside ? Math.min(height, this.measure().work.height) : work.height}px`;
    this.stage.resize(isBeside ? beside : over);
    this.show(this.at);
  }

  /** @param {number} at */
  go(at) {
    if (at < 0 || at >= this.frames.length) return;
    if (!this.stage) this.open();
    this.at = at;
    this.label();
    const lit = this.show(at);
    bringIntoView(this.stage.element, lit);
    const fresh = keyed(this.root, keysOf(this.frames[at].dataset.reveal)).filter((part) => this.work.contains(part));
    const inWork = lit.filter((part) => this.work.contains(part) && !part.matches(".group"));
    for (const box of [this.work, ...all(this.work, ".scroll")]) bringIntoView(box, inWork.length > 0 ? inWork : fresh);
  }

  /** Sets what is hidden and what is lit in a frame, and gives the latter. @param {number} at */
  show(at) {
    const listed = (frame, name) => keysOf(frame.dataset[name]);
    const hidden = new Set(this.frames.flatMap((frame) => listed(frame, "reveal")));
    for (const frame of this.frames.slice(0, at + 1)) {
      for (const key of listed(frame, "reveal")) hidden.delete(key);
      for (const key of listed(frame, "remove")) hidden.add(key);
    }
    const lit = new Set(listed(this.frames[at], "light"));
    for (const part of all(this.root, "[data-key]")) {
      part.classList.toggle("unseen", hidden.has(part.dataset.key));
      part.classList.toggle("lit", lit.has(part.dataset.key));
    }
    this.stage.update();
    this.narration.replaceChildren(this.frames[at].cloneNode(true));
    return all(this.root, ".lit");
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const moves = { ArrowRight: this.at + 1, ArrowLeft: this.at - 1, Home: 0, End: this.frames.length - 1 };
    if (event.key === "Escape" && this.stage) this.close();
    else if (event.key in moves && (this.stage || event.key === "ArrowRight")) this.go(moves[event.key]);
    else return;
    event.preventDefault();
  }

  isInSight() {
    const { top, bottom } = this.root.getBoundingClientRect();
    return top < innerHeight / 2 + 100 && bottom > innerHeight / 2 - 100;
  }
}

/** Keys go to the stepper that has the focus or, if nothing has it, to an open one in sight. @param {Stepper[]} steppers */
function addStepperKeys(steppers) {
  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || isModified(event) || event.target.closest?.("input, dialog, .runner, .scroll")) return;
    const focused = steppers.findLast(({ root, stage, next }) => (stage ? root : next).contains(event.target));
    const watched = event.target === document.body ? steppers.find((stepper) => stepper.stage && stepper.isInSight()) : undefined;
    (focused ?? watched)?.onKey(event);
  });
}

// Running a word

/**
 * @typedef {object} Machine
 * @property {string[]} symbols
 * @property {string} epsilon
 * @property {string[]} names As HTML. Empty if the figure's table has them.
 * @property {number[]} start
 * @property {number[]} accept
 * @property {number[][]} edges Two states, then places in `symbols`, or -1 for the empty word.
 * @property {boolean} deterministic
 * @typedef {{states: Set<number>, edges: string[]}} Moment
 */

/**
 * The symbols of a word as typed, with or without spaces, longest first; or the part that is no symbol.
 * @param {Machine} machine
 * @param {string} typed
 * @returns {number[] | string}
 */
function spell({ symbols, epsilon }, typed) {
  const text = typed.normalize();
  if ([epsilon, "ε", "ϵ", "λ"].includes(text.trim()) && !symbols.includes(text.trim())) return [];
  const pieces = [...symbols.entries()].sort((a, b) => b[1].length - a[1].length).concat([[-1, " "], [-1, ","]]);
  // From the end, so that a long symbol is taken only where the rest can be read too.
  const choices = new Map([[text.length, null]]);
  for (let at = text.length - 1; at >= 0; at--) {
    const piece = pieces.find(([, symbol]) => text.startsWith(symbol, at) && choices.has(at + symbol.length));
    if (piece) choices.set(at, piece);
  }
  const word = [];
  for (let at = 0; at < text.length; ) {
    const piece = choices.get(at) ?? pieces.find(([, symbol]) => text.startsWith(symbol, at));
    if (!piece) return symbols.some((symbol) => [...symbol].length > 1) ? text.slice(at).split(/[ ,]/)[0] : [...text.slice(at)][0];
    if (piece[0] >= 0) word.push(piece[0]);
    at += piece[1].length;
  }
  return word;
}

/**
 * Where the machine is before each symbol and after the last, and the edges that took it there.
 * @param {Machine} machine
 * @param {number[]} word
 * @returns {Moment[]}
 */
function run(machine, word) {
  const follow = (from, symbol, moment) => {
    // A set visits what is added while it is walked, which makes the closure.
    for (const state of from) {
      for (const [p, q] of machine.edges.filter((edge) => edge[0] === state && edge.includes(symbol, 2))) {
        moment.states.add(q);
        moment.edges.push(`${p}-${q}`);
      }
    }
    return moment;
  };
  const closed = (moment) => follow(moment.states, -1, moment);
  const moments = [closed({ states: new Set(machine.start), edges: [] })];
  for (const symbol of word) moments.push(closed(follow(moments.at(-1).states, symbol, { states: new Set(), edges: [] })));
  return moments;
}

class Runner {
  /** @type {number[]} */
  word = [];
  /** Empty while what is typed is no word. @type {Moment[]} */
  moments = [];
  at = 0;
  timer = 0;

  /** @param {HTMLElement} figure */
  constructor(figure) {
    this.figure = figure;
    /** @type {Machine} */
    this.machine = JSON.parse(figure.dataset.machine);
    const headers = all(figure, ".aids tbody th").map((header) => header.cloneNode(true));
    for (const header of headers) header.querySelector(".signs")?.remove();
    if (this.machine.names.length === 0) this.machine.names = headers.map((header) => header.innerHTML);
    this.input = make("input", { type: "text", "aria-label": "Word", placeholder: "Type a word", autocomplete: "off", autocapitalize: "off", spellcheck: "false" });
    this.back = button("‹ Back", () => this.go(this.at - 1));
    this.next = button("Next ›", () => this.go(this.at + 1));
    this.tape = make("div", { class: "tape", "aria-hidden": "true" });
    this.status = make("p", { role: "status" });
    const controls = make("div", { class: "controls" }, this.input, button("Play", () => this.play(0)), this.back, this.next);
    this.element = make("div", { class: "runner", hidden: "" }, controls, this.tape, this.status);
    this.input.addEventListener("input", () => this.read());
    this.element.addEventListener("keydown", (event) => this.onKey(event));
    figure.querySelector("figcaption").append(this.element);
  }

  toggle() {
    const open = this.element.hidden;
    this.element.hidden = !open;
    this.figure.classList.toggle("running", open);
    if (open) {
      this.read();
      this.input.focus();
    } else {
      clearTimeout(this.timer);
      this.light([]);
    }
    return open;
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (isModified(event)) return;
    if (event.target === this.input) {
      if (event.key === "Enter") this.play(0);
    } else if (step) {
      event.preventDefault();
      this.go(this.at + step);
    }
  }

  read() {
    const word = spell(this.machine, this.input.value);
    const isWord = typeof word !== "string";
    clearTimeout(this.timer);
    this.input.setAttribute("aria-invalid", String(!isWord));
    [this.word, this.moments] = isWord ? [word, run(this.machine, word)] : [[], []];
    this.tape.replaceChildren(...this.word.map((symbol) => make("span", {}, this.machine.symbols[symbol])));
    if (isWord) return this.go(word.length);
    this.light([]);
    this.status.textContent = `“${word}” is not in the alphabet {${this.machine.symbols.join(", ")}}.`;
  }

  /** @param {number} at */
  play(at) {
    this.go(at);
    if (at < this.word.length) this.timer = setTimeout(() => this.play(at + 1), 800);
  }

  /** @param {number} at */
  go(at) {
    clearTimeout(this.timer);
    if (!this.moments[at]) return;
    this.at = at;
    enable(this.back, at > 0);
    enable(this.next, at < this.word.length);
    [...this.tape.children].forEach((cell, place) => (cell.className = place < at - 1 ? "read" : place === at - 1 ? "read last" : ""));
    this.light([...this.moments[at].states, ...this.moments[at].edges].map(String));
    this.status.replaceChildren(...this.report());
  }

  /** @param {string[]} parts */
  light(parts) {
    for (const part of all(this.figure, "[data-q]")) part.classList.toggle("reached", parts.includes(part.dataset.q));
    bringIntoView(this.figure.querySelector(".scroll"), all(this.figure, ".state.reached"));
  }

  /** The word up to here, or the end of it. */
  readSoFar() {
    const read = this.word.slice(0, this.at).map((symbol) => this.machine.symbols[symbol]);
    const shown = read.length > 8 ? ["…", ...read.slice(-6)] : read;
    return shown.join(read.some((symbol) => [...symbol].length > 1) ? " " : "");
  }

  /** @returns {(Node | string)[]} */
  report() {
    const { names, accept, deterministic } = this.machine;
    const states = [...this.moments[this.at].states].sort((p, q) => p - q);
    const where = make("span", { class: "f long" });
    const listed = states.map((state) => names[state]).join(", ");
    where.innerHTML = deterministic ? listed : `{${listed}}`;
    const lead = this.at === 0 ? ["At the start"] : ["After reading ", make("span", { class: "f long" }, this.readSoFar())];
    const report = [...lead, ...(states.length > 0 ? [" it is in ", where, ". "] : [" no state is left. "])];
    if (this.at < this.word.length) return report;
    const verdict = states.some((state) => accept.includes(state)) ? "accepted" : "rejected";
    return [...report, this.word.length > 0 ? "The word is " : "The empty word is ", make("strong", {}, verdict), "."];
  }
}

/** @param {HTMLElement} figure */
function runButton(figure) {
  let runner;
  const element = button("Run a word", () => element.setAttribute("aria-expanded", String((runner ??= new Runner(figure)).toggle())));
  element.setAttribute("aria-expanded", "false");
  return element;
}

// Enlarging

/** Fills the window with a figure, at no less than its natural size. @param {HTMLElement} figure */
function enlarge(figure) {
  const svg = figure.querySelector("svg").cloneNode(true);
  const view = make("div", { tabindex: "0" }, svg);
  const dialog = make("dialog", { class: "enlarged", "aria-label": "Enlarged figure" }, button("Close", () => dialog.close()), view);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  const { width, height } = svg.viewBox.baseVal;
  const filling = 0.96 * Math.min(view.clientWidth / width, view.clientHeight / height);
  svg.style.width = `${width * Math.min(Math.max(filling, 0.9), 3)}px`;
}

/** @param {HTMLElement} tools */
function addTools(tools) {
  const figure = tools.closest(".drawing");
  const added = [...(figure.dataset.machine ? [runButton(figure)] : []), button("Enlarge", () => enlarge(figure))];
  const firstLink = tools.querySelector(":scope > a");
  for (const tool of added) tools.insertBefore(tool, firstLink);
}

all(document, ".drawing .aids").forEach(addTools);

for (const pointer of all(document, "span[data-to]")) pointer.tabIndex = 0;
all(document, ".derivation :is(.worked, .equations)").forEach(addPointerKeys);
for (const type of ["pointerover", "focusin"]) document.addEventListener(type, (event) => pointAt(event.target));
document.addEventListener("focusout", () => pointAt(null));

const steppers = all(document, ".stepper").map((root) => new Stepper(root));
addStepperKeys(steppers);
addEventListener("resize", () => steppers.forEach((stepper) => stepper.stage && stepper.fit()));
addEventListener("beforeprint", () => steppers.forEach((stepper) => stepper.close()));
