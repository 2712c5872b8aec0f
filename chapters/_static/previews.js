// Show a glossary entry, a result or a numbered equation beside its mention, on hover, focus or tap.
"use strict";

window.addEventListener("DOMContentLoaded", () => {
  /** @type {{bookPreviews?: Record<string, {href: string, html: string}>, MathJax?: any}} */
  const page = /** @type {any} */ (window);
  const [previews, article] = [page.bookPreviews, document.querySelector("article.bd-article")];
  if (!previews || !article || !location.pathname.includes("/chapters/")) return;

  // Equations are mentioned in plain text, as "(4.2)".
  const mention = /(\([A-Z\d]\.\d+\))/;
  for (const paragraph of article.querySelectorAll("p, td")) {
    for (const text of [...paragraph.childNodes].filter((node) => node instanceof Text)) {
      if (!mention.test(text.data)) continue;
      const parts = text.data.split(mention).map((part) => {
        if (!mention.test(part) || !previews[part]) return part;
        const link = Object.assign(document.createElement("a"), { href: previews[part].href });
        link.textContent = link.dataset.preview = part;
        return link;
      });
      text.replaceWith(...parts);
    }
  }

  const card = Object.assign(document.createElement("aside"), {
    className: "preview",
    hidden: true,
  });
  article.append(card);
  let [closing, touched] = [0, false];
  const close = () => (card.hidden = true);
  const keep = () => clearTimeout(closing);
  const closeSoon = () => (closing = setTimeout(close, 250));

  /** @param {HTMLAnchorElement} link @param {string} html */
  async function open(link, html) {
    keep();
    card.innerHTML = html;
    card.append(
      Object.assign(document.createElement("a"), { href: link.href, textContent: "Go there" }),
    );
    card.hidden = false;
    await page.MathJax?.typesetPromise?.([card]);
    const at = link.getClientRects()[0];
    const left = Math.min(at.left, document.documentElement.clientWidth - card.offsetWidth - 8);
    const below = at.top < window.innerHeight / 2;
    card.style.left = `${Math.max(left, 8)}px`;
    card.style.top = `${below ? at.bottom + 6 : Math.max(at.top - card.offsetHeight - 6, 8)}px`;
  }

  for (const link of article.querySelectorAll("a")) {
    const entry = previews[link.dataset.preview ?? decodeURIComponent(link.hash.slice(1))];
    if (!entry || link.matches(".headerlink")) continue;
    link.classList.add("has-preview");
    link.addEventListener("pointerdown", (event) => (touched = event.pointerType !== "mouse"));
    link.addEventListener(
      "pointerenter",
      (event) => event.pointerType === "mouse" && open(link, entry.html),
    );
    link.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && closeSoon());
    link.addEventListener("focus", () => link.matches(":focus-visible") && open(link, entry.html));
    link.addEventListener("blur", () => !touched && closeSoon());
    link.addEventListener("click", (event) => {
      if (!touched) return;
      event.preventDefault();
      open(link, entry.html);
    });
  }
  card.addEventListener("click", ({ target }) => {
    if (/** @type {Element} */ (target).closest("a")) close();
  });
  card.addEventListener("pointerenter", keep);
  card.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && closeSoon());
  document.addEventListener(
    "pointerdown",
    (event) => !card.contains(/** @type {Node} */ (event.target)) && close(),
  );
  document.addEventListener("keydown", (event) => {
    touched = false;
    if (/^(Escape|Page|Home|End|Arrow(Up|Down)| )/.test(event.key)) close();
  });
  window.addEventListener(
    "wheel",
    (event) => !card.contains(/** @type {Node} */ (event.target)) && close(),
  );
});
