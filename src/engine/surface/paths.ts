import { seededRandom } from "../numerics/random";
import type { Task } from "../task";
import { timeSteps } from "./diffusion-grid";
import type { Surface } from "./surface";

const STEPS_TO_A_DATE = 200;
const TABLE_NODES = 200;
/** Local volatility is tabulated between these logits, a probability of 1e-7, and held level beyond. */
const TABLE_LOGIT = 16;
/** The table's nodes spread out past this many interquartile ranges. */
const STRETCH = 3;
/** Milstein's term must stay well below ½ for the step to have a mean. */
const LARGEST_SKEW = 0.2;

/**
 * Levels of the underlying under the surface's local volatility: for each tenor, one for each path. Each step is
 * Milstein's in log S, divided by its own mean, so that the forward is met exactly whatever the step.
 */
export function* simulate(
  surface: Surface,
  tenors: readonly number[],
  paths: number,
  seed: number,
): Task<Float64Array[]> {
  const random = seededRandom(seed);
  const times = timeSteps(tenors, surface.smileTenors, STEPS_TO_A_DATE);
  const returns = new Float64Array(paths);
  const vols = new Float64Array(TABLE_NODES + 1);
  const levels = tenors.map(() => returns);

  for (let n = 1; n < times.length; n++) {
    yield { stage: "Simulating", done: n, total: times.length };
    const duration = times[n] - times[n - 1];
    const root = Math.sqrt(duration);
    const middle = times[n] - duration / 2;
    const smile = surface.smile(middle);
    const forward = surface.forward(middle);
    const knee = STRETCH * (smile.quantile(1.1) - smile.quantile(-1.1));
    const squeeze = (x: number): number => x / (knee + Math.abs(x));
    const low = squeeze(Math.max(smile.quantile(-TABLE_LOGIT), -30));
    const spacing = (squeeze(smile.quantile(TABLE_LOGIT)) - low) / TABLE_NODES;
    for (let i = 0; i <= TABLE_NODES; i++) {
      const y = low + i * spacing;
      vols[i] = surface.localVol(middle, forward * Math.exp((knee * y) / (1 - Math.abs(y))));
    }

    for (let path = 0; path < paths; path++) {
      const x = returns[path];
      const position = Math.max(0, Math.min((squeeze(x) - low) / spacing, TABLE_NODES));
      const i = Math.min(position | 0, TABLE_NODES - 1);
      const rise = vols[i + 1] - vols[i];
      const vol = vols[i] + (position - i) * rise;
      const slope = (rise * knee) / (spacing * (knee + Math.abs(x)) ** 2);
      const a = vol * root;
      const b = Math.max(-LARGEST_SKEW, Math.min(0.5 * vol * slope * duration, LARGEST_SKEW));
      const z = random.normal();
      returns[path] = x + z * (a + b * z) - (a * a) / (2 - 4 * b) + 0.5 * Math.log(1 - 2 * b);
    }
    tenors.forEach((tenor, j) => {
      const atExpiry = surface.forward(tenor);
      if (tenor === times[n]) levels[j] = returns.map((x) => atExpiry * Math.exp(x));
    });
  }
  return levels;
}
