// Many equal legs of a small chain, by repeated squaring. A very strong effect makes a chain stiff, and stepping through
// its legs one by one would take minutes.

/** A law that sums to 1, times e^logMass. Each has its own scale, so that none underflows beside another. */
export interface ScaledLaw {
  law: Float64Array;
  logMass: number;
}

/** `start` after `count` legs. `rows` has what one leg makes of each state. */
export function afterLegs(start: ScaledLaw, rows: ScaledLaw[], count: number): ScaledLaw {
  let [reached, power] = [start, rows];
  for (let left = count; left > 0; left >>= 1) {
    if (left & 1) reached = times(reached, power);
    if (left > 1) power = power.map((row, _, all) => times(row, all));
  }
  return reached;
}

function times({ law, logMass }: ScaledLaw, rows: ScaledLaw[]): ScaledLaw {
  const logs = law.map((mass, state) => Math.log(mass) + rows[state].logMass);
  const largest = Math.max(...logs);
  const product = new Float64Array(law.length);
  if (largest === -Infinity) return { law: product, logMass: -Infinity };
  const weights = logs.map((log) => Math.exp(log - largest));
  const total = weights.reduce((sum, weight) => sum + weight);
  weights.forEach((weight, from) => {
    const row = rows[from].law;
    if (weight > 0) for (let to = 0; to < row.length; to++) product[to] += (weight / total) * row[to];
  });
  return { law: product, logMass: logMass + largest + Math.log(total) };
}
