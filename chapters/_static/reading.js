// Make a page readable by other means: by keys, by a screen reader, on a phone, or on paper.
"use strict";

(() => {
  const all = (/** @type {string} */ selector) => [...document.querySelectorAll(selector)];
  const loaded = new Promise((resolve) => window.addEventListener("load", resolve));
  const typeset = loaded.then(() => /** @type {any} */ (window).MathJax?.startup?.promise);

  /** The sources break formulas to fit a phone. On a wide screen, the short ones get one line. */
  function joinShortFormulas() {
    const broken = /\\begin\{aligned\}((?:(?!\\begin)[^])*)\\end\{aligned\}/;
    for (const formula of all("article div.math")) {
      const tex = formula.textContent ?? "";
      const lines = broken.exec(tex)?.[1]?.split(/\\\\|\\cr/) ?? [];
      const continues = lines.length > 1 && lines.slice(1).every((line) => /^\s*&/.test(line));
      const joined = lines.join(" ").replace(/&\s*(\\q?quad)?/g, "");
      const symbols = joined.replace(/\\[a-zA-Z]+/g, "x").replace(/[\s{}^_\\]/g, "");
      if (continues && symbols.length <= 50)
        formula.textContent = tex.replace(broken, () => joined);
    }
  }

  /** A line may break after a formula, which would leave its comma to begin the next. */
  function keepPunctuation() {
    for (const formula of all("article span.math")) {
      const next = formula.nextSibling;
      const marks = next instanceof Text && /^[,.;:?)]+/.exec(next.data);
      if (!marks) continue;
      formula.append(marks[0]);
      next.deleteData(0, marks[0].length);
    }
  }

  /** Let what is too wide scroll sideways, also by the keyboard. */
  function makeRoom() {
    const overhangs = (/** @type {Element} */ formula) =>
      formula.getBoundingClientRect().right >
      (formula.closest("p, li, dd")?.getBoundingClientRect().right ?? Infinity) + 1;
    for (const formula of all("article span.math mjx-container").filter(overhangs))
      formula.classList.add("too-wide");
    const scrolls = (/** @type {Element} */ box) => box.scrollWidth > box.clientWidth + 1;
    const formulas = all("article :is(div.math mjx-container, .too-wide)");
    for (const box of [...formulas, ...all("article :is(div, pre)").filter(scrolls)])
      box.setAttribute("tabindex", "0");
  }

  function mendTheTheme() {
    // Its markup misleads a screen reader in two places.
    all(".hide > summary").forEach((own) => own.removeAttribute("aria-label"));
    all(".citation").forEach((work) => work.setAttribute("role", "listitem"));
    // A solution's bar opens the right solution only if the click meets no element inside it.
    for (const link of all(".solution > .admonition-title > a"))
      link.replaceWith(link.textContent ?? "");
    // The text cites a chapter by its number, so let the pointer tell its title.
    for (const chapter of all(".bd-links a"))
      for (const link of all(`article a[href="${chapter.getAttribute("href")}"]`))
        link.setAttribute("title", chapter.textContent ?? "");
    for (const link of all(".bd-sidebar-secondary a"))
      link.addEventListener("click", () => link.closest("dialog")?.close());
  }

  const folds = () => all("article :is(details, .admonition.toggle)");
  const isOpen = (/** @type {Element} */ fold) =>
    fold.matches("details[open], .admonition:not(.toggle-hidden)");

  /** A browser scrolls back before the folds are open and the formulas have their size. */
  function restoreThePlace() {
    const [visit] = /** @type {PerformanceNavigationTiming[]} */ (
      performance.getEntriesByType("navigation")
    );
    const place = JSON.parse(sessionStorage.getItem(location.pathname) ?? "null");
    if (!place || visit?.type === "navigate") return;
    for (const fold of folds().filter((own, number) => place.open[number] && !isOpen(own)))
      /** @type {HTMLElement} */ (fold.querySelector("summary, .admonition-title")).click();
    window.scrollTo({ top: place.top, behavior: "instant" });
  }

  window.addEventListener("pagehide", () => {
    const place = { open: folds().map(isOpen), top: window.scrollY };
    sessionStorage.setItem(location.pathname, JSON.stringify(place));
  });
  keepPunctuation();
  if (window.innerWidth >= 760) joinShortFormulas();
  window.addEventListener("DOMContentLoaded", mendTheTheme);
  typeset.then(() => {
    makeRoom();
    restoreThePlace();
  });
  document.addEventListener("toggle", makeRoom, true);
  document.addEventListener("click", () => requestAnimationFrame(makeRoom));

  window.addEventListener("beforeprint", () => {
    const { dataset } = document.documentElement;
    const [theme, shut] = [dataset.theme, all("details:is(.fold, .claim):not([open])")];
    dataset.theme = "light";
    shut.forEach((fold) => fold.setAttribute("open", ""));
    const undo = () => {
      dataset.theme = theme;
      shut.forEach((fold) => fold.removeAttribute("open"));
    };
    window.addEventListener("afterprint", undo, { once: true });
  });
})();
