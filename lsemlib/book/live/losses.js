// Lemma D as a picture: inflation adds to each of the team's bars, and what stays below the rival is lost.

import { loss, sum } from "./model.js";
import { choice, make, redraw, slider, written } from "./widgets.js";

/** @typedef {{name: string, rival: number[], team: number[]}} Contest */

const [FLOOR, UNIT, LEFT, STRIDE, BAR] = [196, 170, 34, 80, 30];

/** @param {number} rival @param {number} held @param {number} a */
function caseOf(rival, held, a) {
  if (!held) return "not felt";
  if (rival <= held) return "never ahead";
  return rival <= a * a * held ? "overtaken" : "still ahead";
}

/**
 * @param {number} shock @param {number} rival @param {number} held @param {number} a
 * @param {number} top The share at which the picture ends.
 */
function drawShock(shock, rival, held, a, top) {
  const [x, lost] = [LEFT + 10 + STRIDE * shock, loss(rival, held, a)];
  const y = (/** @type {number} */ share) => FLOOR - (UNIT * Math.min(share, top)) / top;
  /** @param {number} left @param {number} low @param {number} high @param {string} kind */
  const bar = (left, low, high, kind) =>
    make("rect", { x: left, y: y(high), width: BAR, height: y(low) - y(high), class: kind });
  const middle = x + BAR;
  return [
    bar(x, 0, rival, "rival"),
    bar(middle, 0, held, "team"),
    bar(middle, held, held + lost, "loss"),
    bar(middle, held + lost, a * a * held, "gain"),
    rival > 0 && make("path", { d: `M${x} ${y(rival)}h${2 * BAR + 4}`, class: "ray" }),
    a * a * held > top &&
      make("text", { x: middle + BAR / 2, y: y(top) - 5 }, `↑${written(a * a * held)}`),
    make("text", { x: middle, y: FLOOR + 16 }, `shock ${shock + 1}`),
    held > 0 && make("text", { x: middle, y: FLOOR + 30, class: "faint small" }, "the rival is"),
    make("text", { x: middle, y: FLOOR + 42, class: "faint small" }, caseOf(rival, held, a)),
    make(
      "text",
      { x: middle, y: FLOOR + 58, class: lost ? "lost-amount bold" : "lost-amount" },
      lost ? `loss ${written(lost, 3)}` : "no loss",
    ),
  ];
}

/** @param {{contests: Contest[], role: string}} settings The role is "candidate" or "team". */
export function losses({ contests, role }) {
  const names = contests.map((contest) => contest.name);
  const chosen = choice(`The ${role}`, names, 0, update);
  const factor = slider("inflation a", { min: 1.02, max: 1.6, step: 0.02, value: 1.3 }, update);
  const picture = make("svg", { viewBox: "0 0 364 260", role: "img" });
  const message = make("p", { role: "status" });

  function update() {
    const [{ name, rival, team }, a] = [contests[chosen.value], factor.value];
    const top = Math.max(...team) < 1 ? 0.8 : 1.75;
    const ticks = (top < 1 ? [0, 0.25, 0.5, 0.75] : [0, 0.5, 1, 1.5]).map((share) =>
      make("text", { x: LEFT - 2, y: FLOOR + 4 - (UNIT * share) / top, class: "end" }, `${share}`),
    );
    const hatching = make(
      "pattern",
      { id: "hatching", width: 5, height: 5, patternUnits: "userSpaceOnUse" },
      make("path", { d: "M-1 6L6-1M-1 1L1-1M4 6L6 4" }),
    );
    picture.ariaLabel = `The shares of ${name}, shock by shock`;
    redraw(
      picture,
      hatching,
      make("text", { x: 2, y: 13, class: "start faint" }, "share"),
      ...ticks,
      ...team.flatMap((held, shock) => drawShock(shock, rival[shock], held, a, top)),
      make("path", { d: `M${LEFT + 2} ${FLOOR - UNIT}V${FLOOR}H362`, class: "line" }),
    );
    const added = (a * a - 1) * sum(team);
    const lost = sum(team.map((held, shock) => loss(rival[shock], held, a)));
    message.setAttribute("class", lost ? "message objects" : "message");
    message.textContent =
      `Inflating each m to a²m adds ${written(added, 3)} in all. Of this, ` +
      (lost
        ? `${written(lost, 3)} stays below the rival's, where it does not raise the maximum.`
        : "nothing stays below the rival's, so the maximum gains it all.");
  }

  const key = Object.entries({
    rival: "the rival's share w",
    team: `the ${role}'s share m`,
    loss: "added below the rival: lost",
    gain: "added above the rival: gained",
  }).map(([kind, text]) => make("div", {}, make("i", { class: `swatch ${kind}` }), text));
  update();
  const controls = [chosen.element, factor.element, make("div", {}, ...key), message];
  return make("div", { class: "beside" }, picture, make("div", { class: "stack" }, ...controls));
}
