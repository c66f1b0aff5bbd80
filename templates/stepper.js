// Steps through a derivation, a frame at a time.
/* global make, button, enable, all, keysOf, isModified, keyed */
/* exported bringIntoView */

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

const steppers = all(document, ".stepper").map((root) => new Stepper(root));
addStepperKeys(steppers);
addEventListener("resize", () => steppers.forEach((stepper) => stepper.stage && stepper.fit()));
addEventListener("beforeprint", () => steppers.forEach((stepper) => stepper.close()));
