// A flood passes two gauges. Delay and recession turn the floor round, but not the lead.

import { drawSample, evidence, heights, laggedDifference, LAWS } from "./estimates.js";
import { upTo } from "./model.js";
import { make, redraw, slider, written } from "./widgets.js";

/**
 * Let rain fall on two hillsides several times a day, and read both gauges once a day.
 * @param {Float64Array[]} rain @param {number} steps In a day.
 * @param {number} late The delay, in steps. @param {number} recession @param {number} own
 */
function readGauges(rain, steps, late, recession, own) {
  const kept = recession ** (1 / steps);
  const [brook, hillside] = rain.map((column) => {
    let water = 0;
    return column.map((shock) => (water = kept * water + shock));
  });
  const times = upTo(brook.length / steps - 1).map((day) => steps * (day + 1));
  return [
    Float64Array.from(times, (time) => brook[time]),
    Float64Array.from(times, (time) => brook[time - late] + own * hillside[time]),
  ];
}

/** Draw one flood at both gauges. @param {number} delay In days. @param {number} recession */
function drawFlood(delay, recession) {
  const x = (/** @type {number} */ day) => 30 + 62 * (day + 0.6);
  const y = (/** @type {number} */ flow) => 150 - 118 * flow;
  const curve = (/** @type {number} */ start) => {
    const days = upTo(41).map((part) => start + ((4 - start) * part) / 40);
    const ebb = days.map((day) => `L${x(day)} ${y(recession ** (day - start))}`);
    return `M${x(-0.6)} ${y(0)}H${x(start)}${ebb.join("")}`;
  };
  return make(
    "svg",
    { viewBox: "0 0 330 190", role: "img", "aria-label": "One flood at the brook and the stream" },
    make("path", { d: "M30 22V150H318", class: "line" }),
    ...upTo(5).map((day) => make("text", { x: x(day), y: 166 }, String(day))),
    make("text", { x: 318, y: 184, class: "end faint" }, "days since the storm"),
    make("text", { x: 14, y: 86, transform: "rotate(-90 14 86)", class: "faint" }, "flow"),
    make("path", { d: curve(0), class: "flow brook" }),
    make("path", { d: curve(delay), class: "flow stream" }),
    make("text", { x: x(0) + 2, y: 22, class: "end" }, "brook"),
    make("text", { x: x(delay) + 8, y: 22, class: "start" }, "stream"),
    delay > 0 && make("circle", { cx: x(0), cy: y(0), r: 5, class: "flow stream" }),
    make("circle", { cx: x(delay), cy: y(recession ** delay), r: 5, class: "brook filled" }),
  );
}

/** Draw a vote from -1 to 1 as a bar from the middle. @param {string} name @param {number} vote */
function drawVote(name, vote) {
  const reach = 150 * Math.max(Math.min(vote, 1), -1);
  const verdict = Math.abs(vote) < 0.04 ? "no opinion" : vote > 0 ? "right" : "uphill";
  return make(
    "svg",
    { viewBox: "0 0 330 70", role: "img", "aria-label": `${name}: ${written(vote)}, ${verdict}` },
    make("text", { x: 165, y: 14 }, `${name}: ${written(vote)}, ${verdict}`),
    make("rect", { x: 15, y: 24, width: 300, height: 20, class: "strip" }),
    make("rect", {
      x: 165 + Math.min(reach, 0),
      y: 24,
      width: Math.abs(reach),
      height: 20,
      class: vote > 0 ? "right" : "wrong",
    }),
    make("path", { d: "M165 20V48", class: "line" }),
    make("text", { x: 15, y: 60, class: "start faint" }, "← stream first"),
    make("text", { x: 315, y: 60, class: "end faint" }, "brook first →"),
  );
}

/** @param {{days: number, steps: number, own: number, hours: number, recession: number}} start */
export function twoGauges({ days, steps, own, hours, recession }) {
  const apart = upTo(2).map(() => [0, 0]);
  const rain = drawSample(apart, steps * (days + 1), 1, LAWS.absoluteT);
  const range = { min: 0, max: 24, step: 24 / steps, value: hours };
  const delay = slider("delay", range, update, (value) => `${value} h`);
  const kept = slider("recession ρ", { min: 0.1, max: 0.9, step: 0.1, value: recession }, update);
  const [flood, votes] = [make("div"), make("div", { class: "stack", role: "status" })];

  function update() {
    const gauges = readGauges(rain, steps, (delay.value * steps) / 24, kept.value, own);
    const [brook, stream] = gauges.map(heights);
    redraw(flood, drawFlood(delay.value / 24, kept.value));
    redraw(
      votes,
      drawVote("The floor's vote", evidence(brook, stream)),
      drawVote("The lead", laggedDifference(brook, stream)),
    );
  }

  update();
  const controls = make("div", { class: "beside" }, delay.element, kept.element);
  return make("div", { class: "stack" }, controls, make("div", { class: "beside" }, flood, votes));
}
