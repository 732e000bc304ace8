/** A surface after shocks. Its smiles are moved from the first expiry to the last, and in a conflict the later gives way. */
import { solved } from "../calibration/families/family";
import { type Placed, Refitter, placed } from "../calibration/refit";
import { NoAnswerError, ParameterError } from "../errors";
import type { Timing } from "../surface/roll";
import { type Pillar, Surface, type SurfaceDefinition } from "../surface/surface";
import { indexOfTenor, isLater } from "../surface/tenor";
import type { Task } from "../task";
import { report } from "./diagnostics";
import { estimate } from "./estimate";
import { missesOf } from "./misses";
import { cleanPath, hasPath, refitOnPath } from "./on-path";
import { canBeHeld, disorderedTenors, isInOrder } from "./order";
import { isFarOff, isMissed, outerTenors } from "./outer-tenors";
import { rangeOnSettlements } from "./range";
import { shockedTiming } from "./shocked-timing";
import { type Shocks, type SpotBasis, movedPillars, movedSpot, movedTerms, movesVols } from "./shocks";
import { TargetSmile, type Targets } from "./target-smile";

/** A live expiry after shocks. One that had no smile of its own, and needs none, has no target. */
export interface ShockedExpiry extends Omit<Pillar, "parameters"> {
  readonly target?: TargetSmile;
  /** Missing where no smile near the target could be put in order. */
  readonly fit?: Placed;
  /** Whether it was out of order with the expiry before already, which is not a scenario's to mend. */
  readonly inheritsArbitrage?: boolean;
  /** Whether it was given a smile because interpolation would miss the shocks there. */
  readonly isAdded?: boolean;
  /** Whether it has moved along the surface's path of parameters, as every other then has. */
  readonly isOnPath?: boolean;
}

type Wanted = ShockedExpiry & { target: TargetSmile };

type Fitter = (
  tenor: number,
  target: TargetSmile,
  neighbours?: { before?: Placed; after?: Placed },
) => Placed | undefined;

const pillarsOf = (expiries: readonly ShockedExpiry[]): Pillar[] =>
  expiries.map(({ tenor, forward, discount, fit }) => ({
    tenor,
    forward,
    discount,
    parameters: fit?.solved.parameters,
  }));

/** What of a scenario is wanted. Tenors are those after the roll. */
export interface Extent {
  /** The smiles that no tenor from `shortest` to `longest` depends on may be left out. */
  readonly shortest?: number;
  readonly longest?: number;
  /** True for prices alone: see `estimate.ts`. */
  readonly isEstimate?: boolean;
}

/** A workspace for the scenarios of one surface. Each starts from the one before, where that is near. */
export class Scenarios {
  private readonly refitters = new Map<number, Refitter>();
  private moved?: { readonly shocks: Shocks; readonly curves: Surface };

  constructor(
    private readonly surface: Surface,
    private readonly basis: SpotBasis,
    /** Any tenor of today at the time of day when rows that are added should settle. */
    private readonly settlement: number,
    private readonly targets: Targets = (tenor, shocks, move) => new TargetSmile(surface, tenor, shocks, move),
  ) {}

  /** By rising tenor. The fits' own prices hold until the next call. */
  *expiries(
    asked: Shocks,
    { shortest = 0, longest = Infinity, isEstimate = false }: Extent = {},
  ): Task<ShockedExpiry[]> {
    const { surface } = this;
    const shocks = { ...asked, ...rangeOnSettlements(surface, asked, this.settlement) };
    const timing = shockedTiming(surface, shocks);
    const tenors = this.innerTenors(shocks);
    const wanted = tenors.map((tenor) => this.wantedAt(tenor, shocks));
    const anyDiffers = wanted.some(({ target }) => target.differs);
    const onPath = anyDiffers && !isEstimate && hasPath(surface) && (yield* this.alongPath(shocks, tenors, wanted));
    if (onPath) return onPath;
    const disordered = yield* disorderedTenors(surface);
    const fitAt: Fitter = (tenor, target, neighbours) =>
      this.refit(tenor, target, timing, { ...neighbours, isEstimate });
    const inner: ShockedExpiry[] = [];
    let [before, isBeforeHeld]: [Placed | undefined, boolean] = [undefined, true];
    for (const [i, tenor] of tenors.entries()) {
      if (before && !isLater(longest, inner[i - 1].tenor) && inner[i - 1].fit) break;
      yield { stage: "Shocking expiries", done: i, total: tenors.length };
      const { target, isAdded } = wanted[i];
      const varianceTime = timing.clock.time(target.tenor);
      const inheritsArbitrage: boolean = before !== undefined && disordered.has(tenor);
      const floor: Placed | undefined = inheritsArbitrage ? undefined : before;
      const [smile, parameters] = [surface.smile(tenor), this.parametersAt(tenor)];
      const own = parameters && !target.differs ? placed({ parameters, smile }, varianceTime) : undefined;
      const isFree: boolean = !floor || isBeforeHeld || surface.onFutures;
      const isHeld: boolean =
        own !== undefined && (!anyDiffers || (canBeHeld(smile) && (isFree || isInOrder(floor!, own))));
      const fit: Placed | undefined = isHeld ? own : fitAt(tenor, target, { before: floor });
      inner.push({ ...wanted[i], fit, inheritsArbitrage, isAdded });
      if (fit) [before, isBeforeHeld] = [fit, isHeld];
    }
    const outer = anyDiffers ? this.outer(shocks, inner, { shortest, longest }, fitAt, isMissed) : [];
    return this.withUnfitted(shocks, [...inner, ...outer]);
  }

  /** Undefined unless the path's own splices meet the shocks, and stay free of arbitrage. */
  private *alongPath(
    shocks: Shocks,
    tenors: readonly number[],
    wanted: readonly Wanted[],
  ): Task<ShockedExpiry[] | undefined> {
    const { surface } = this;
    const { clock } = shockedTiming(surface, shocks);
    const fitAt: Fitter = (tenor, target) => {
      const [varianceTime, parameters] = [clock.time(target.tenor), this.parametersAt(tenor)];
      if (parameters && !target.differs) return placed({ parameters, smile: surface.smile(tenor) }, varianceTime);
      const fit = refitOnPath(surface, tenor, { varianceTime, curve: target.curve() });
      const misses = fit && missesOf(fit.smile, target);
      return fit && !misses?.vol && !misses?.wing ? placed(fit, varianceTime) : undefined;
    };
    const inner: ShockedExpiry[] = [];
    for (const [i, tenor] of tenors.entries()) {
      yield { stage: "Shocking expiries", done: i, total: tenors.length };
      const fit = fitAt(tenor, wanted[i].target);
      if (!fit) return undefined;
      inner.push({ ...wanted[i], fit });
    }
    // A row beyond an end bends the path before it, so only a large miss calls for one.
    const fitted = [...inner, ...this.outer(shocks, inner, { shortest: 0, longest: Infinity }, fitAt, isFarOff)];
    const expiries = this.withUnfitted(shocks, fitted).map((expiry) => ({ ...expiry, isOnPath: true }));
    return (yield* cleanPath(this.definition(shocks, pillarsOf(expiries)))) && expiries;
  }

  /** With the live expiries that have no smile of their own, by rising tenor. */
  private withUnfitted(shocks: Shocks, fitted: readonly ShockedExpiry[]): ShockedExpiry[] {
    const fittedTenors = fitted.map(({ tenor }) => tenor).sort((a, b) => a - b);
    const rest = movedPillars(this.surface, this.basis, shocks)
      .filter(({ tenor }) => indexOfTenor(fittedTenors, tenor) < 0)
      .map(({ tenor, forward, discount }) => ({ tenor, forward, discount }));
    return [...fitted, ...rest].sort((first, second) => first.tenor - second.tenor);
  }

  /** Smiles that have left a path of parameters are interpolated by quantile. */
  surfaceOf(shocks: Shocks, expiries: readonly ShockedExpiry[], interpolation = this.surface.interpolation): Surface {
    const isKept = expiries.every(({ target, isOnPath }) => isOnPath || !target?.differs);
    const definition = this.definition(shocks, pillarsOf(expiries));
    // The fits have built these smiles already.
    return new Surface(
      { ...definition, interpolation: isKept ? interpolation : "quantile" },
      (own) => solved(own).smile,
    );
  }

  /** Today's tenors of the live smiles, and the ends of a range of shocked expiries that holds none of them. */
  private innerTenors(shocks: Shocks): number[] {
    const { from, to, roll } = shocks;
    const live = this.surface.smileTenors.filter((tenor) => isLater(tenor, roll));
    if (live.length === 0) throw new NoAnswerError(report.error("shock.nothing-left", {}));
    if (live.some((tenor) => !isLater(from, tenor) && !isLater(tenor, to))) return live;
    const isShocked = [shocks.vol, shocks.skew, shocks.curvature].some((shock) => shock !== 0);
    const ends = [...new Set([from, to])].filter((end) => isShocked && isLater(end, roll) && end < Infinity);
    return [...live, ...ends].sort((a, b) => a - b);
  }

  /** Expiries before the first and after the last, where the surface of the others would miss the shocks. */
  private outer(
    shocks: Shocks,
    inner: readonly ShockedExpiry[],
    { shortest, longest }: { shortest: number; longest: number },
    fitAt: Fitter,
    isNeeded: typeof isMissed,
  ): ShockedExpiry[] {
    if (!movesVols(shocks)) return [];
    const fitted = inner.filter(({ fit }) => fit);
    const added: ShockedExpiry[] = [];
    for (const side of ["before", "after"] as const) {
      const end = fitted.at(side === "before" ? 0 : -1);
      if (!end || !(side === "before" ? isLater(end.tenor, shortest) : isLater(longest, end.tenor))) continue;
      const tenors = outerTenors(this.surface, shocks.roll, end.tenor, side, this.settlement);
      if (tenors.length === 0) continue;
      const furthest = this.wantedAt(tenors.at(-1)!, shocks);
      if (!isNeeded(this.surfaceOf(shocks, inner, "quantile"), furthest.target)) continue;
      const wanted = [...tenors.slice(0, -1).map((tenor) => this.wantedAt(tenor, shocks)), furthest];
      let neighbour = end.fit;
      for (const [i, expiry] of wanted.entries()) {
        const fit = fitAt(tenors[i], expiry.target, { [side === "before" ? "after" : "before"]: neighbour });
        if (!fit) break;
        added.push({ ...expiry, fit });
        neighbour = fit;
      }
    }
    return added;
  }

  private wantedAt(tenor: number, shocks: Shocks): Wanted {
    const { surface } = this;
    const listed = surface.pillars.find((pillar) => pillar.tenor === tenor);
    const moved = listed ? movedTerms(listed, this.basis, shocks) : this.unlistedTerms(tenor - shocks.roll, shocks);
    const target = this.targets(tenor, shocks, Math.log(moved.forward / (listed?.forward ?? surface.forward(tenor))));
    return { ...moved, target, isAdded: !listed?.parameters };
  }

  /** On the curves of the listed expiries after the shocks, so that a row which is added moves no other forward. */
  private unlistedTerms(tenor: number, shocks: Shocks): Pillar {
    if (this.moved?.shocks !== shocks) {
      const pillars = movedPillars(this.surface, this.basis, shocks);
      this.moved = { shocks, curves: new Surface(this.definition(shocks, pillars)) };
    }
    const { curves } = this.moved;
    return { tenor, forward: curves.forward(tenor), discount: curves.discount(tenor) };
  }

  private definition(shocks: Shocks, pillars: readonly Pillar[]): SurfaceDefinition {
    const { surface } = this;
    return {
      pillars,
      spot: movedSpot(surface, this.basis, shocks),
      dividends: surface.dividends
        .map(({ tenor, amount }) => ({ tenor: tenor - shocks.roll, amount }))
        .filter(({ tenor }) => tenor > 0),
      netOfDividends: surface.netOfDividends,
      underlyingKind: surface.underlyingKind,
      ...shockedTiming(surface, shocks),
    };
  }

  private parametersAt(tenor: number): Pillar["parameters"] {
    return this.surface.pillars.find((pillar) => pillar.tenor === tenor)?.parameters;
  }

  /** Each of several futures is an underlying of its own, so the order does not bind them. */
  private refit(
    tenor: number,
    target: TargetSmile,
    { clock }: Timing,
    { isEstimate, ...neighbours }: { before?: Placed; after?: Placed; isEstimate: boolean },
  ): Placed | undefined {
    const { surface, refitters } = this;
    try {
      if (!refitters.has(tenor)) refitters.set(tenor, new Refitter(surface.smile(tenor), this.parametersAt(tenor)));
      const own = { varianceTime: clock.time(target.tenor), curve: target.curve() };
      const [refitter, request] = [refitters.get(tenor)!, surface.onFutures ? own : { ...own, ...neighbours }];
      return isEstimate ? estimate(refitter, request, tenor) : refitter.refit(request);
    } catch (error) {
      if (!(error instanceof NoAnswerError || error instanceof ParameterError)) throw error;
      throw new NoAnswerError(report.error("shock.smile-unpriceable", { tenor }));
    }
  }
}
