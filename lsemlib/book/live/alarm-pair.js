// The idea of the book in two panels: each gauge in turn reads too high.

import { commentOn, drawBox, drawShocks, key, smallestRiver } from "./alarm-box.js";
import { nearMisses } from "./estimates.js";
import { make, redraw, slider } from "./widgets.js";

export function alarmPair() {
  const river = smallestRiver(drawShocks(1), 1);
  const range = { min: 1.02, max: 2, step: 0.02, value: 1.3 };
  const percent = (/** @type {number} */ share) => `${Math.round(100 * share)}%`;
  const factor = slider("too high by", range, update, (a) => percent(a - 1));
  const panels = make("div", { class: "pair" });
  const message = make("p", { class: "message", role: "status" });

  function update() {
    const [a, { names, columns, level }] = [factor.value, river];
    const drawn = names.map((name, j) => {
      const misses = nearMisses(columns[j], columns[1 - j], level, a);
      const count = misses.extra.length + misses.lost.length;
      const title = `The ${name} reads too high`;
      const tally = `${count} more days pass its wall, and ${percent(misses.extra.length / count)} of them are extra alarms.`;
      const frame = { viewBox: "0 0 336 322", role: "img", "aria-label": title };
      return make(
        "div",
        { class: "panel" },
        make("b", {}, title),
        make("svg", frame, ...drawBox(river, j, a, misses)),
        make("p", { class: "tally" }, tally),
      );
    });
    redraw(panels, ...drawn);
    message.textContent = commentOn(a, 1);
  }

  update();
  return make("div", { class: "stack" }, factor.element, panels, key(), message);
}
