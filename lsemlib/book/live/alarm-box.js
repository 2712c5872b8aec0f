// Theorem 1 as a picture: the wall of a box slides inwards, and some days become extra alarms.

import { drawSample, LAWS, nearMisses } from "./estimates.js";
import { delta, shares, upTo } from "./model.js";
import { button, choice, make, redraw, slider, written } from "./widgets.js";

/** @typedef {{names: string[], level: number, floor?: number, columns: ArrayLike<number>[]}} Gauges */

const [DAYS, LEVEL, ORIGIN, SIDE, REACH] = [280000, 40, 34, 296, 1.7];

/**
 * Draw the two shocks. Days that can reach no wall would only blacken the corner, so they are thinned.
 * @param {number} seed
 */
export function drawShocks(seed) {
  const [first, second] = drawSample(
    [
      [0, 0],
      [0, 0],
    ],
    DAYS,
    seed,
    LAWS.frechet,
  );
  const kept = upTo(DAYS).filter(
    (day) => day < DAYS * ((first[day] + second[day]) / (LEVEL / 2)) ** 3,
  );
  return [first, second].map((shock) => kept.map((day) => shock[day]));
}

/** @param {number[][]} shocks @param {number} weight @returns {Gauges} */
export function smallestRiver([brook, own], weight) {
  const stream = brook.map((flow, day) => (weight * flow + own[day]) / Math.hypot(weight, 1));
  return { names: ["brook", "stream"], level: LEVEL, columns: [brook, stream] };
}

/**
 * @param {Gauges} gauges @param {number} candidate @param {number} a
 * @param {{extra: number[], lost: number[]}} misses
 */
export function drawBox({ names, level, floor, columns: [first, second] }, candidate, a, misses) {
  const along = (/** @type {number} */ value) => (Math.min(value / level, REACH) / REACH) * SIDE;
  const x = (/** @type {number} */ value) => ORIGIN + along(value);
  const y = (/** @type {number} */ value) => SIDE + 6 - along(value);
  /** @param {number[]} days @param {string} kind @param {string} mark */
  const dots = (days, kind, mark = "h0") => {
    const marks = days.map(
      (day) => `M${x(first[day]).toFixed(1)} ${y(second[day]).toFixed(1)}${mark}`,
    );
    return make("path", { class: `dots ${kind}`, d: marks.join("") });
  };
  const shown = upTo(first.length).filter(
    (day) => Math.max(first[day], second[day]) < REACH * level,
  );
  const [near, far, end] = [level / a, level, REACH * level];
  const [left, right, low, high] = candidate ? [0, end, near, far] : [near, far, 0, end];
  const strip = { x: x(left), y: y(high), width: x(right) - x(left), height: y(low) - y(high) };
  const wall = candidate ? `M${x(0)} ${y(near)}H${x(far)}` : `M${x(near)} ${y(0)}V${y(far)}`;
  const tick = (
    /** @type {number} */ axis,
    /** @type {number} */ at,
    /** @type {string} */ text,
  ) =>
    axis
      ? make("text", { x: ORIGIN - 4, y: y(at) + 4, class: "end" }, text)
      : make("text", { x: x(at), y: y(0) + 14 }, text);
  return [
    make("rect", { class: "strip", ...strip }),
    dots(shown, "plain"),
    dots(misses.extra, "extra"),
    dots(misses.lost, "lost", "m-2.5-2.5l5 5m0-5l-5 5"),
    make("path", { class: "line", d: `M${x(0)} ${y(end)}V${y(0)}H${x(end)}` }),
    make("path", { class: "line box", d: `M${x(0)} ${y(far)}H${x(far)}V${y(0)}` }),
    make("path", { class: "wall", d: wall }),
    make("path", { class: "grip", d: wall }),
    tick(0, far, "t"),
    tick(1, far, "t"),
    a > 1.08 && tick(candidate, near, "t/a"),
    make("text", { x: x(end), y: y(0) + 14, class: "end" }, `${names[0]} →`),
    make(
      "text",
      { class: "end", transform: `translate(${ORIGIN - 7} 6) rotate(-90)` },
      `${names[1]} →`,
    ),
    make("text", { x: x(far / 4), y: y(0) - 6, class: "start faint" }, "no alarm"),
    !!floor &&
      make("rect", {
        class: "rival",
        x: x(0),
        y: y(floor),
        width: along(floor),
        height: along(floor),
      }),
  ];
}

export function key() {
  return make(
    "p",
    { class: "key" },
    make("span", { class: "extra" }, "●"),
    " extra alarm  ",
    make("span", { class: "lost" }, "✕"),
    " had rung already",
  );
}

/**
 * Say what the counts show at this inflation.
 * @param {number} a @param {number} weight @param {number} candidate The stream is 1.
 */
export function commentOn(a, weight, candidate = 1) {
  if (!weight) return "With no edge, neither gauge gets in the other's way.";
  if (!candidate)
    return "The brook's fault shows in full: on its own floods, the stream has seldom rung already.";
  return a * weight <= Math.hypot(weight, 1)
    ? "The stream's fault is partly hidden: on the brook's floods, the brook has rung already."
    : "Now the stream reads so high that it overtakes the brook, even on the brook's own floods. " +
        "Less of its fault is hidden, so the two percentages draw together.";
}

/**
 * @param {string} name @param {{extra: number[], lost: number[]}} misses
 * @param {number | undefined} limit The share of near misses that are extra alarms, in theory.
 * @param {boolean} chosen
 */
function tally(name, { extra, lost }, limit, chosen) {
  const count = extra.length + lost.length;
  const percent = (/** @type {number} */ share) => `${written(100 * share, 0)}%`;
  return make(
    "div",
    { class: chosen ? "tally chosen" : "tally" },
    make("b", {}, name),
    `: ${extra.length} of ${count} near misses are extra alarms`,
    count > 0 && ` (${percent(extra.length / count)})`,
    limit !== undefined && `. In the limit: ${percent(limit)}`,
    make(
      "div",
      { class: "bar" },
      make("i", { class: "extra", style: `flex: ${extra.length}` }),
      make("i", { class: "lost", style: `flex: ${lost.length}` }),
    ),
  );
}

/** @param {{floods: Gauges | null}} settings @param {HTMLElement} host */
export function alarmBox({ floods }, host) {
  let seed = 1;
  let shocks = drawShocks(seed);
  let gauges = smallestRiver(shocks, 1);
  const source = choice("Days", ["simulated", "real floods"], 0, resample);
  const candidate = choice("Inflate the", gauges.names, 1, update);
  const factor = slider("inflation a", { min: 1.02, max: 2, step: 0.02, value: 1.3 }, update);
  const weight = slider("edge weight", { min: 0, max: 3, step: 0.1, value: 1 }, resample);
  const again = button("New days", () => {
    shocks = drawShocks(++seed);
    resample();
  });
  const picture = make("svg", { viewBox: "0 0 336 322", role: "img" });
  const tallies = make("div", { "aria-live": "polite" });
  const message = make("p", { class: "message" });

  function resample() {
    gauges = floods && source.value ? floods : smallestRiver(shocks, weight.value);
    weight.input.disabled = gauges === floods;
    again.toggleAttribute("disabled", gauges === floods);
    candidate.texts.forEach((text, place) => (text.textContent = gauges.names[place]));
    update();
  }

  function update() {
    const { names, level, columns } = gauges;
    const [a, w] = [
      factor.value,
      shares([
        [0, 0],
        [weight.value, 0],
      ]),
    ];
    const misses = [0, 1].map((j) => nearMisses(columns[j], columns[1 - j], level, a));
    const limit = (/** @type {number} */ j) =>
      gauges === floods ? undefined : 1 + delta(w, 1 - j, j, [], a) / (a * a - 1);
    picture.ariaLabel = `The readings of ${names.join(" and ")}, with the alarm box`;
    redraw(picture, ...drawBox(gauges, candidate.value, a, misses[candidate.value]));
    redraw(
      tallies,
      ...names.map((name, j) => tally(name, misses[j], limit(j), j === candidate.value)),
    );
    message.textContent =
      gauges === floods
        ? "The grey square covers the ordinary days, which are too many to draw."
        : commentOn(a, weight.value, candidate.value);
    Object.assign(host, { sample: columns });
  }

  /** @param {PointerEvent} event */
  function drag(event) {
    const grips = /** @type {Element} */ (event.target).matches(".grip");
    if (event.type === "pointerdown" && grips) picture.setPointerCapture(event.pointerId);
    if (!picture.hasPointerCapture(event.pointerId)) return;
    const frame = picture.getBoundingClientRect();
    const [x, y] = [event.clientX - frame.left, event.clientY - frame.top].map(
      (p) => (p * 336) / frame.width,
    );
    factor.value = SIDE / REACH / Math.max(candidate.value ? SIDE + 6 - y : x - ORIGIN, 1);
    update();
  }

  picture.addEventListener("pointerdown", /** @type {EventListener} */ (drag));
  picture.addEventListener("pointermove", /** @type {EventListener} */ (drag));
  picture.addEventListener("touchstart", (event) => {
    if (/** @type {Element} */ (event.target).matches(".grip")) event.preventDefault();
  });
  update();
  const controls = [candidate.element, factor.element, tallies, message, weight.element];
  return make(
    "div",
    { class: "beside" },
    make("div", {}, picture, key()),
    make(
      "div",
      { class: "stack" },
      ...controls,
      make("div", { class: "row" }, !!floods && source.element, again),
    ),
  );
}
