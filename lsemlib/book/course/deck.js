// Starts a deck, once reveal.js and its plugin for the speaker's notes have loaded.

const { Reveal, RevealNotes } = /** @type {any} */ (window);

Reveal.initialize({
  width: 1280,
  height: 720,
  center: false,
  display: "flex",
  hash: true,
  slideNumber: true,
  transition: "none",
  controls: false,
  defaultTiming: 60,
  pdfSeparateFragments: false,
  scrollActivationWidth: 0,
  plugins: [RevealNotes],
  // A live figure keeps the keys that move its controls. Page Down still turns the slide.
  keyboardCondition: (/** @type {KeyboardEvent & {target: Element}} */ event) =>
    !event.target.closest(".live") || event.key.startsWith("Page"),
});
Reveal.on("slidechanged", () => /** @type {HTMLElement} */ (document.activeElement).blur());

// The speaker's window lacks the style that hides each formula's copy for screen readers.
addEventListener("load", async () => {
  await /** @type {any} */ (window).MathJax.startup.promise;
  document.querySelectorAll(".notes mjx-assistive-mml").forEach((copy) => copy.remove());
});
