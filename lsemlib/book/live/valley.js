// The valley under the reader's hands: weights, a hidden gauge, and an order that is built by hand.

import { delta, shares, upTo } from "./model.js";
import { drawAtoms, drawValley, nameOf, numberOf, placeIn, sharesTable } from "./valley-graph.js";
import { button, choice, deltaTable, make, redraw, slider, written } from "./widgets.js";

const PAIRS = [
  [3, 1],
  [3, 2],
  [2, 1],
  [1, 0],
  [3, 0],
  [2, 0],
];
const INFLATION = 1.3;
const ROUNDING = 1e-12;

/**
 * Say what the test makes of placing a node next, and whether the graph agrees.
 * @param {number[][]} w @param {number} node @param {number[]} placed @param {number[]} rest
 */
function verdictOn(w, node, placed, rest) {
  const rivals = rest.filter((i) => i !== node);
  const entries = rivals.map((i) => delta(w, i, node, placed, INFLATION));
  const worst = Math.min(0, ...entries);
  const strongest = rivals[entries.indexOf(worst)];
  const ancestor = [strongest, ...rivals].find((i) => w[node][i] > 0);
  const objects = worst < -ROUNDING;
  const test = objects
    ? `Theorem 2 objects: the ${nameOf(node)} loses ${written(-worst, 3)} against the ${nameOf(strongest)}.`
    : `The ${nameOf(node)} loses nothing against any rival, so it passes.`;
  if (ancestor !== undefined)
    return {
      objects,
      rival: strongest,
      text: `${test} Its ancestor, the ${nameOf(ancestor)}, was still waiting.`,
    };
  return {
    objects,
    rival: objects ? strongest : undefined,
    text: objects
      ? `${test} Yet no ancestor was waiting: a shock from outside the team misleads it.`
      : test,
  };
}

/** @param {{weights: number[][], panels: string[]}} settings */
export function valley({ weights: start, panels }) {
  const has = (/** @type {string} */ panel) => panels.includes(panel);
  const fresh = () => start.map((row) => [...row]);
  const state = { weights: fresh(), selected: [3, 1], order: /** @type {number[]} */ ([]) };
  const weight = slider(
    "",
    { min: 0, max: 3, step: 0.1, value: 0 },
    () => setWeight(weight.value),
    (c) => written(c, 1),
  );
  const hidden = choice("Hide", ["none", "1", "2", "3", "4"], 0, restart);
  const pair = choice(
    "Pair",
    PAIRS.map((nodes) => nodes.map(numberOf).join(", ")),
    0,
    update,
  );
  const picture = make("svg", {
    viewBox: "0 0 340 250",
    role: "group",
    "aria-label": "The valley",
  });
  const [editing, results, placing] = [
    make("div", { class: "row" }),
    make("div", { class: "stack" }),
    make("div", { class: "row" }),
  ];
  const message = make("p", { role: "status" });

  /** @param {number} value */
  function setWeight(value) {
    state.weights[state.selected[1]][state.selected[0]] = value;
    update();
  }

  /** An absent edge is added by choosing it. @param {number} from @param {number} to */
  function select(from, to) {
    state.selected = [from, to];
    if (state.weights[to][from]) update();
    else setWeight(1);
  }

  function restart() {
    state.order = [];
    update();
  }

  function reset() {
    state.weights = fresh();
    hidden.value = 0;
    restart();
  }

  /** @param {number[]} order */
  function place(order) {
    state.order = order;
    update();
  }

  function update() {
    const [w, [from, to], { order }] = [shares(state.weights), state.selected, state];
    const seen = upTo(4).filter((node) => node !== hidden.value - 1);
    const rest = seen.filter((node) => !order.includes(node));
    weight.value = state.weights[to][from];
    weight.title.textContent = `weight ${numberOf(from)} → ${numberOf(to)}`;
    const last = order.at(-1);
    const verdict =
      last === undefined ? undefined : verdictOn(w, last, order.slice(0, -1), [last, ...rest]);
    /** @param {number} node */
    const statusOf = (node) => {
      if (!seen.includes(node)) return { kind: "hidden", text: "hidden" };
      if (node === verdict?.rival) return { kind: "is-rival" };
      const { kind, text } = placeIn(node, order, w, seen);
      return { kind: kind && `${kind} is-team`, text };
    };
    const editor = { selected: state.selected, select };
    redraw(picture, ...drawValley(state.weights, w, statusOf, editor));
    const toggle = button(
      weight.value ? "Remove edge" : "Add edge",
      () => setWeight(weight.value ? 0 : 1),
      { id: "toggle" },
    );
    redraw(editing, toggle, button("Reset", reset));

    // A last node has no rival, so the matrix stays that of the last real choice.
    const known = order.slice(0, seen.length - 2);
    const open = seen.filter((node) => !known.includes(node));
    const entries = open.map((i) =>
      open.map((j) => (i === j ? Infinity : delta(w, i, j, known, INFLATION))),
    );
    const passes = open.map((_, column) => entries.every((row) => row[column] > -ROUNDING));
    const title = `Δ at a = ${INFLATION}${known.length ? `, with I = {${known.map(numberOf).join(", ")}}` : ""}`;
    const [i, j] = PAIRS[pair.value];
    redraw(
      results,
      has("shares") && sharesTable(w),
      has("atoms") && drawAtoms(w, i, j),
      has("delta") && deltaTable(title, open.map(numberOf), entries, passes),
    );

    const next = rest.map((node) =>
      button(numberOf(node), () => place([...order, node]), {
        "aria-label": `Place ${nameOf(node)}`,
      }),
    );
    const undo = button("Undo", () => place(order.slice(0, -1)), { disabled: !order.length });
    redraw(placing, rest.length > 0 && "Place next", ...next, undo);
    const passing = open.filter((_, column) => passes[column]).map(nameOf);
    const early = order.filter((node) => placeIn(node, order, w, seen).kind === "early");
    const ending = early.length
      ? `This is no causal order, since the ${early.map(nameOf).join(" and the ")} came too early.`
      : "This is a causal order.";
    const objects = rest.length ? verdict?.objects : early.length > 0;
    message.setAttribute("class", objects ? "message objects" : "message");
    message.textContent = rest.length
      ? (verdict?.text ?? `Columns of zeros: ${passing.join(", ") || "none"}.`)
      : `The last gauge has no rival. ${ending}`;
  }

  update();
  return make(
    "div",
    { class: "beside" },
    make("div", { class: "stack" }, picture, weight.element, editing),
    make(
      "div",
      { class: "stack" },
      has("atoms") && pair.element,
      has("delta") && hidden.element,
      has("order") && placing,
      results,
      has("delta") && message,
    ),
  );
}
