// What every figure is made of.

/** @typedef {Node | string | false} Child */
/** @typedef {Record<string, string | number | boolean | ((event: any) => void)>} Attributes */

const SVG_TAGS = ["svg", "g", "path", "rect", "circle", "line", "text", "pattern"];

/**
 * Make an element. A function among the attributes listens to the event of that name.
 * @param {string} tag @param {Attributes} attributes @param {Child[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.includes(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false) element.setAttribute(name, String(value));
  }
  element.append(...children.filter((child) => child !== false));
  return element;
}

/**
 * Replace an element's contents, and give the focus back to the control that had it.
 * @param {Element} parent @param {Child[]} children
 */
export function redraw(parent, ...children) {
  const root = /** @type {ShadowRoot} */ (parent.getRootNode());
  const focused = parent.contains(root.activeElement) && root.activeElement?.id;
  parent.replaceChildren(...children.filter((child) => child !== false));
  const next = focused && (root.getElementById(focused) ?? parent.querySelector("button:enabled"));
  if (next) /** @type {HTMLElement} */ (next).focus();
}

/** Write a number with a true minus sign, and never as minus zero. @param {number} value */
export function written(value, digits = 2) {
  return value
    .toFixed(digits)
    .replace(/^-([0.]+)$/, "$1")
    .replace("-", "−");
}

/**
 * @param {string} label @param {{min: number, max: number, step: number, value: number}} range
 * @param {() => void} changed @param {(value: number) => string} format
 */
export function slider(label, range, changed, format = written) {
  const input = /** @type {HTMLInputElement} */ (make("input", { type: "range", ...range }));
  const [title, shown] = [make("span", {}, label), make("b", { "aria-hidden": "true" })];
  const control = {
    element: make("label", { class: "slider" }, title, shown, input),
    input,
    title,
    get value() {
      return input.valueAsNumber;
    },
    set value(value) {
      input.valueAsNumber = value;
      input.ariaValueText = shown.textContent = format(input.valueAsNumber);
    },
  };
  control.value = range.value;
  input.addEventListener("input", () => {
    control.value = input.valueAsNumber;
    changed();
  });
  return control;
}

/**
 * A row of radio buttons, whose value is the number of the chosen one.
 * @param {string} label @param {string[]} options @param {number} start @param {() => void} changed
 */
export function choice(label, options, start, changed) {
  const inputs = options.map((_, place) =>
    make("input", { type: "radio", name: label, checked: place === start, change: changed }),
  );
  const texts = options.map((option) => make("span", {}, option));
  const labels = inputs.map((input, place) => make("label", {}, input, texts[place]));
  const group = { class: "choice", role: "radiogroup", "aria-label": label };
  return {
    element: make("div", group, make("span", {}, label), ...labels),
    texts,
    get value() {
      return inputs.findIndex((input) => /** @type {HTMLInputElement} */ (input).checked);
    },
    set value(place) {
      /** @type {HTMLInputElement} */ (inputs[place]).checked = true;
    },
  };
}

/** @param {string} label @param {() => void} click @param {Attributes} attributes */
export function button(label, click, attributes = {}) {
  return make("button", { type: "button", id: label, click, ...attributes }, label);
}

/**
 * Show Delta, with a row for each rival, a column for each candidate, and the column minima.
 * @param {string} title @param {string[]} names @param {number[][]} entries
 * @param {boolean[]} marked Which columns to pick out.
 */
export function deltaTable(title, names, entries, marked) {
  /** @param {number} value */
  const cell = (value) => {
    const depth = Math.min(Math.max(-value, 0), 0.5) * 110;
    const style = `background: color-mix(in srgb, var(--lost) ${depth}%, transparent)`;
    // Only a true zero may look like one.
    const digits = Math.max(2, Math.ceil(-Math.log10(2 * Math.abs(value))));
    const text = Math.abs(value) < 1e-12 ? "0" : written(value, Math.min(digits, 12));
    return Number.isFinite(value) ? make("td", { style }, text) : make("td", {}, "·");
  };
  const minima = names.map((_, column) => Math.min(...entries.map((row) => row[column])));
  const heads = names.map((name, j) => make("th", { class: marked[j] && "marked" }, name));
  /** @param {string} name @param {number[]} values */
  const row = (name, values) =>
    make("tr", {}, make("th", { scope: "row" }, name), ...values.map(cell));
  return make(
    "table",
    { "aria-label": title },
    make("caption", {}, title),
    make("thead", {}, make("tr", {}, make("td", {}, "i \\ j"), ...heads)),
    make("tbody", {}, ...entries.map((values, i) => row(names[i], values))),
    make("tfoot", {}, row("min", minima)),
  );
}

/**
 * Define a figure's element. Its children, the still figure, give way to it except in print.
 * @param {string} tag @param {string} style
 * @param {(settings: any, host: HTMLElement) => Element} build
 */
export function defineFigure(tag, style, build) {
  if (customElements.get(tag)) return;
  customElements.define(
    tag,
    class extends HTMLElement {
      connectedCallback() {
        if (this.shadowRoot) return;
        const figure = build(JSON.parse(this.dataset.settings ?? "{}"), this);
        const live = make("div", { class: "live" }, figure);
        this.attachShadow({ mode: "open" }).append(make("style", {}, style), live, make("slot"));
      }
    },
  );
}
