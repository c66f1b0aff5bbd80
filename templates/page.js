// Small comforts. The page reads as well without them.

/** A box is a stop for the Tab key only while it has something to scroll to. */
function makeOverflowReachable() {
  const observer = new ResizeObserver((entries) => {
    const boxes = new Set(entries.map((entry) => entry.target.closest(".scroll")));
    const measured = [...boxes].filter(Boolean).map((box) => [box, box.scrollWidth > box.clientWidth]);
    for (const [box, overflows] of measured) {
      if (overflows) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  });
  for (const element of document.querySelectorAll(".scroll, .scroll > *")) observer.observe(element);
}

/**
 * Marks, in the page's outline, the section being read.
 * @param {Element} sidebar
 */
function followReading(sidebar) {
  const links = [...sidebar.querySelectorAll(".outline a")];
  const headings = links.map((link) => document.getElementById(decodeURIComponent(link.hash.slice(1))));
  const mark = () => {
    const current = headings.findLastIndex((heading) => heading?.getBoundingClientRect().top < innerHeight / 3);
    links.forEach((link, at) => (link.ariaCurrent = at === current ? "location" : null));
  };
  addEventListener("scroll", mark, { passive: true });
  mark();
}

/** @param {HTMLElement} sidebar */
function tendSidebar(sidebar) {
  const current = sidebar.querySelector('[aria-current="page"]')?.parentElement;
  const reveal = () => {
    if (current && current.offsetTop + current.offsetHeight > sidebar.clientHeight) {
      sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 4;
    }
  };
  sidebar.addEventListener("toggle", reveal);
  sidebar.addEventListener("click", (event) => {
    if (event.target.closest("a") && sidebar.popover) sidebar.togglePopover(false);
  });
  reveal();
}

/** Opens the folds round the place that a link leads to. */
function unfoldTarget() {
  let fold = document.querySelector(":target")?.closest("details:not([open])");
  if (!fold) return;
  for (; fold; fold = fold.closest("details:not([open])")) fold.open = true;
  document.querySelector(":target").scrollIntoView();
}

makeOverflowReachable();
unfoldTarget();
addEventListener("hashchange", unfoldTarget);
for (const sidebar of document.querySelectorAll(".sidebar")) {
  followReading(sidebar);
  tendSidebar(sidebar);
}
