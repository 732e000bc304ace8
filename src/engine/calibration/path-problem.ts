import type { LeastSquaresProblem } from "../numerics/least-squares";
import { MonotoneCubic } from "../numerics/monotone-cubic";
import { buildSmile } from "../smile/build";
import { FreeSplice, type SpliceForm } from "../smile/free-splice";
import { dipsAlong } from "../surface/order";
import { ParameterPath } from "../surface/parameter-path";
import type { Member } from "./curve-model";
import { SplicePricer } from "./splice-pricer";
import { GROWTH_MARGIN, LEAST_GROWTH, SurfaceProblem } from "./surface-problem";

/** The cost, in half spreads, of a parameter that moves by 1 while the root of the tenor grows e-fold. */
const PATH_SMOOTHNESS = 1.5;
/** Growth above this is too far from the margin for one step to reach it. */
const SAFE_GROWTH = 0.7;

/** A tenor at which the paper's condition, on ∇Q·θ′, is held. */
interface Station {
  readonly logTenor: number;
  readonly logits: number[];
}

/** The surface fit for `interpolation=parameters`: one form, a smooth θ(τ), and growth held between the expiries too. */
export class PathProblem extends SurfaceProblem {
  private readonly cubic: MonotoneCubic;
  private readonly stations: Station[];
  private readonly pricer: SplicePricer;
  private readonly point: Float64Array;
  private readonly velocity: Float64Array;
  private readonly gradient: Float64Array;
  /** For each parameter, the derivatives of its velocity in the four nearest expiries' values. */
  private readonly velocityWeights: Float64Array;
  private vectors: Float64Array[] = [];

  constructor(members: readonly Member[], ladder: readonly number[], form: SpliceForm, range: number) {
    super(members, ladder, 3);
    const logTenors = members.map(({ tenor }) => Math.log(tenor));
    const middles = logTenors.slice(1).map((far, j) => (logTenors[j] + far) / 2);
    this.cubic = new MonotoneCubic(logTenors);
    this.stations = [...logTenors, ...middles].map((logTenor) => ({ logTenor, logits: [...ladder] }));
    this.pricer = new SplicePricer(new FreeSplice(form));
    this.pricer.left.range = this.pricer.right.range = range;
    this.point = new Float64Array(this.pricer.splice.size);
    this.velocity = this.point.slice();
    this.gradient = this.point.slice();
    this.velocityWeights = new Float64Array(4 * this.point.length);
  }

  override cost(vector: Float64Array): number {
    this.vectors = this.blocks(vector);
    const sum = super.cost(vector);
    return sum === Infinity ? sum : sum + this.pathCost(false);
  }

  override linearise(): void {
    super.linearise();
    this.pathCost(true);
  }

  override watchDips(vector: Float64Array): boolean {
    this.cost(vector);
    const tenors = this.members.map(({ tenor }) => tenor);
    const parameters = this.members.map(({ model }) => model.parameters());
    const path = new ParameterPath(tenors, parameters);
    this.smiles = parameters.map(buildSmile);
    const dips = tenors
      .slice(1)
      .flatMap((far, j) => dipsAlong((tenor) => path.slice(tenor), tenors[j], far, LEAST_GROWTH));
    for (const { tenor, worst } of dips) this.stations.push({ logTenor: Math.log(tenor), logits: [worst] });
    return dips.length > 0;
  }

  private pathCost(linearise: boolean): number {
    const { members, vectors, equations } = this;
    let sum = 0;
    for (let j = 1; j < members.length; j++) {
      const gap = Math.log(members[j].tenor / members[j - 1].tenor) / 2;
      const weight = PATH_SMOOTHNESS / gap;
      for (let i = 0; i < vectors[j].length; i++) {
        const residual = drift(vectors[j - 1], vectors[j], i, gap);
        sum += residual * residual;
        if (linearise)
          equations.addPair(residual, equations.starts[j - 1] + i, -weight, equations.starts[j] + i, weight);
      }
    }
    for (const station of this.stations) sum += this.stationCost(station, linearise);
    return sum < Infinity ? sum : Infinity;
  }

  private stationCost({ logTenor, logits }: Station, linearise: boolean): number {
    const { cubic, pricer, point, velocity, gradient, velocityWeights, equations, vectors, stiffness } = this;
    const size = point.length;
    for (let i = 0; i < size; i++) {
      cubic.evaluate(logTenor, (j) => vectors[j][i]);
      point[i] = cubic.value;
      velocity[i] = 2 * cubic.slope;
      for (let k = 0; k < 4; k++) velocityWeights[k * size + i] = 2 * cubic.slopeWeights[k];
    }
    if (!pricer.load(point)) return Infinity;
    pricer.differentiate();
    const first = Math.max(0, cubic.first);
    const length = size * (Math.min(vectors.length, cubic.first + 4) - first);
    const skipped = size * (first - cubic.first);
    let sum = 0;
    for (const logit of logits) {
      pricer.logSpread(logit, gradient);
      let growth = 0;
      for (let i = 0; i < size; i++) growth += gradient[i] * velocity[i];
      const slack = stiffness * (growth - GROWTH_MARGIN);
      if (!(slack >= 0)) sum += slack * slack;
      if (!linearise || growth > SAFE_GROWTH) continue;
      // The row leaves out the change in ∇Q itself, which is smaller by the width of the gap.
      const row = equations.addHinge(slack, equations.starts[first], length);
      for (let i = 0; i < length; i++) row[i] = stiffness * gradient[i % size] * velocityWeights[skipped + i];
    }
    return sum;
  }
}

/** The path's smoothness between one expiry and a neighbour that stays still, added to that expiry's problem. */
export function withDrift(problem: LeastSquaresProblem, neighbour: Member, tenor: number): LeastSquaresProblem {
  const gap = Math.log(tenor / neighbour.tenor) / 2;
  const residuals = neighbour.vector.slice();
  return {
    equations: problem.equations,
    cost(vector) {
      residuals.forEach((_, i) => (residuals[i] = drift(neighbour.vector, vector, i, gap)));
      return residuals.reduce((sum, residual) => sum + residual * residual, problem.cost(vector));
    },
    linearise() {
      problem.linearise();
      residuals.forEach((residual, i) => problem.equations.addSingle(residual, i, PATH_SMOOTHNESS / gap));
    },
  };
}

/** A smile that keeps its shape and volatility has only log ς moving, at a rate of 1. */
function drift(from: Float64Array, to: Float64Array, index: number, gap: number): number {
  return PATH_SMOOTHNESS * ((to[index] - from[index]) / gap - (index === 0 ? 1 : 0));
}
