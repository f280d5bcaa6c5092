/**
 * Weights that change, and a draw in proportion to them, both in logarithmic time. Node k is the sum of nodes 2k and
 * 2k + 1, and the weights are the last half of the nodes. Sums are made afresh, so a huge weight leaves no rounding behind.
 */
export class WeightTree {
  readonly size: number;
  private readonly nodes: Float64Array;
  private readonly initial: Float64Array;

  constructor(weights: ArrayLike<number>) {
    this.size = weights.length;
    const nodes = new Float64Array(2 * Math.max(1, this.size));
    nodes.set(weights, this.size);
    for (let node = this.size - 1; node > 0; node--) nodes[node] = nodes[2 * node] + nodes[2 * node + 1];
    this.nodes = nodes;
    this.initial = nodes.slice();
  }

  get total(): number {
    return this.nodes[1];
  }

  reset(): void {
    this.nodes.set(this.initial);
  }

  get(place: number): number {
    return this.nodes[this.size + place];
  }

  set(place: number, weight: number): void {
    const { nodes } = this;
    let total = weight;
    let node = this.size + place;
    for (; node > 1; node >>= 1) {
      nodes[node] = total;
      total += nodes[node ^ 1];
    }
    nodes[node] = total;
  }

  /** The place that a uniform number falls on. */
  draw(uniform: number): number {
    const { nodes, size } = this;
    let mark = uniform * this.total;
    let node = 1;
    while (node < size) {
      // Rounding must not lead to a weight of zero.
      const right = Number(mark >= nodes[2 * node]) & Number(nodes[2 * node + 1] > 0);
      mark -= right * nodes[2 * node];
      node = 2 * node + right;
    }
    return node - size;
  }
}
