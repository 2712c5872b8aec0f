// Enlarge a figure on a click, a tap or Enter.
"use strict";

window.addEventListener("DOMContentLoaded", () => {
  const lens = Object.assign(document.createElement("dialog"), { className: "lens" });
  const closer = Object.assign(document.createElement("button"), { textContent: "Close" });
  const large = new Image();
  lens.ariaLabel = "The figure, enlarged";
  lens.addEventListener("click", () => lens.close());
  // Sphinx takes Escape for its own use, so the browser would not close the dialog.
  lens.addEventListener("keydown", (event) => event.key === "Escape" && lens.close());
  document.body.append(lens);
  for (const image of document.querySelectorAll("article img")) {
    if (!(image instanceof HTMLImageElement && image.matches("[class*=only-]"))) continue;
    const enlarge = () => {
      lens.replaceChildren(closer, Object.assign(large, { src: image.src, alt: image.alt }));
      lens.showModal();
    };
    Object.assign(image, { tabIndex: 0, role: "button", title: "Enlarge", onclick: enlarge });
    image.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // or it would press the button that now has the focus
      enlarge();
    });
  }
});
