// The mathematics of a model. Nodes are numbered from 0, and a matrix is a list of rows.

/** @typedef {number[][]} Matrix */

/** @param {number} count */
export const upTo = (count) => Array.from({ length: count }, (_, place) => place);

/** @param {number[]} terms */
export const sum = (terms) => terms.reduce((total, term) => total + term, 0);

/**
 * Return A, for unit innovation weights. weights[i][j] belongs to the edge from j to i.
 * @param {Matrix} weights
 */
export function coefficients(weights) {
  const nodes = upTo(weights.length);
  let paths = nodes.map((i) => nodes.map((h) => Number(i === h)));
  for (let length = 1; length < nodes.length; length++) {
    const shorter = paths;
    paths = nodes.map((i) =>
      nodes.map((h) => Number(i === h) + sum(weights[i].map((c, j) => c * shorter[j][h]))),
    );
  }
  return paths;
}

/** @param {Matrix} weights */
export function shares(weights) {
  return coefficients(weights).map((row) => {
    const squares = row.map((entry) => entry ** 2);
    return squares.map((square) => square / sum(squares));
  });
}

/**
 * What a candidate that holds this share of a shock fails to gain against a rival (Lemma D).
 * @param {number} rival @param {number} held @param {number} a
 */
export const loss = (rival, held, a) => Math.min(Math.max(rival - held, 0), (a * a - 1) * held);

/**
 * Return Delta of equation (4.6), for the rival i and the candidate j.
 * @param {Matrix} w @param {number} i @param {number} j @param {number[]} known @param {number} a
 */
export function delta(w, i, j, known, a) {
  const team = [j, ...known];
  return -sum(w[i].map((rival, h) => loss(rival, Math.max(...team.map((t) => w[t][h])), a)));
}

/**
 * List the atoms of the angular measure of (X_i, X_j), with angles in degrees from the axis of i.
 * Shocks that point the same way share one atom.
 * @param {Matrix} w @param {number} i @param {number} j
 */
export function atoms(w, i, j) {
  /** @type {{angle: number, mass: number, shocks: number[]}[]} */
  const found = [];
  for (const h of upTo(w.length).filter((shock) => w[i][shock] + w[j][shock] > 0)) {
    const angle = (Math.atan2(Math.sqrt(w[j][h]), Math.sqrt(w[i][h])) * 180) / Math.PI;
    let atom = found.find((other) => Math.abs(other.angle - angle) < 1e-9);
    if (!atom) found.push((atom = { angle, mass: 0, shocks: [] }));
    atom.mass += w[i][h] + w[j][h];
    atom.shocks.push(h);
  }
  return found.sort((first, second) => first.angle - second.angle);
}
