// Pointing at part of a formula lights what it stands for.
/* global all, keysOf, isModified, keyed */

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

for (const pointer of all(document, "span[data-to]")) pointer.tabIndex = 0;
all(document, ".derivation :is(.worked, .equations)").forEach(addPointerKeys);
for (const type of ["pointerover", "focusin"]) document.addEventListener(type, (event) => pointAt(event.target));
document.addEventListener("focusout", () => pointAt(null));
