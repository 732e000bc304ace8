import { readFileSync } from "node:fs";
import { madeUpCurve, quoteAround } from "../../../bench/made-up";
import { calibrate } from "../../../src/engine/calibration/calibrate";
import { BetaFamily } from "../../../src/engine/calibration/families/beta";
import { betaMember } from "../../../src/engine/calibration/models/beta";
import { hybridMember } from "../../../src/engine/calibration/models/hybrid";
import { spliceMember } from "../../../src/engine/calibration/models/paper-splice";
import { smoothMember } from "../../../src/engine/calibration/models/smooth";
import { tailRule, widened } from "../../../src/engine/calibration/models/splice-forms";
import { polish } from "../../../src/engine/calibration/polish";
import { Problem } from "../../../src/engine/calibration/problem";
import { DEFAULT_SETTINGS, FAMILIES } from "../../../src/engine/calibration/settings";
import { quoteTargets } from "../../../src/engine/calibration/targets";
import { STANDARD } from "../../../src/engine/smile/splice/fixed-knots";
import { buildSmile } from "../../../src/engine/smile/build";
import { totalVol } from "../../../src/engine/smile/pricing";
import { complete } from "../../../src/engine/task";
import { sampleChain } from "../../../src/io/sample";
import { readText } from "../../../src/io/files/read-file";
import { call, recordsOf, valueOf } from "../../support/functions";
import { skewedSplice } from "../../support/models";
import { describeWithShared, sharedPath } from "../../support/shared";
import { expectRelative } from "../../support/smiles";

const fitOne = (curve, model) => complete(calibrate([curve], { ...DEFAULT_SETTINGS, model }))[0];

/** Tight quotes around a smile, between its 0.1% quantiles. */
function quotesOf(parameters) {
  const smile = buildSmile(parameters);
  const levels = Array.from({ length: 57 }, (_, i) => smile.quantile((i - 28) / 4));
  const quotes = levels.map((level) => quoteAround(level, 1, totalVol(smile, level), 2e-4));
  return { label: "made up", tenor: 1, quotes, hasSpreads: true, tick: 0 };
}

describe("a fit to a smile of its own family", () => {
  it.each([
    ["logistic", { leftScale: 0.14, rightScale: 0.07, alpha: 1, beta: 1 }],
    ["betalogistic", { leftScale: 0.1, rightScale: 0.12, alpha: 0.6, beta: 2.5 }],
  ])("recovers the parameters of a %s", (model, truth) => {
    const { parameters } = fitOne(quotesOf({ kind: "betalogistic", ...truth }), model);
    for (const name of Object.keys(truth)) expectRelative(parameters[name], truth[name], 0.005);
  });

  it("takes λ beyond 1 for a density with two modes, and puts every quote inside", () => {
    const bell = (scale) => {
      const side = { scale, shapes: [1, 1.2], knots: [0.05] };
      return { kind: "splice", left: side, right: side };
    };
    const curve = quotesOf({ kind: "hybrid", weight: 1.35, first: bell(0.06), second: bell(0.025) });
    const [plain, hybrid] = ["seqs3", "hybrid"].map((model) => fitOne(curve, model));
    expect(plain.statistics.inside).toBeLessThan(0.8);
    expect(hybrid.parameters.weight).toBeGreaterThan(1);
    expect(hybrid.statistics.inside).toBe(1);
  });
});

describe("polishing a start shaped by hand", () => {
  const [wide, narrow] = [skewedSplice(1), widened(skewedSplice(1), 0.4)];
  const hybrid = (weight, first = wide, second = narrow) => ({ kind: "hybrid", weight, first, second });
  const beta = (alpha, beta, scale = 0.1) => ({
    kind: "betalogistic",
    leftScale: scale,
    rightScale: 0.07,
    alpha,
    beta,
  });

  it.each([
    ["logistic", beta(1, 1), beta(1, 1, 0.14)],
    ["betalogistic", beta(0.6, 2), beta(0.8, 1.5)],
    ["hybrid", hybrid(1.2), hybrid(1.1)],
    ["hybrid", hybrid(1.2), hybrid(-0.1, narrow, wide)],
    ["hybrid", hybrid(0.6), hybrid(1, wide, wide)],
  ])("keeps a %s in its family, and reaches the quotes (%#)", (model, truth, start) => {
    expect(polish(quotesOf(truth), start, DEFAULT_SETTINGS)).toMatchObject({ model, statistics: { inside: 1 } });
  });

  it("refuses a hybrid of unlike parts", () => {
    expect(() => polish(quotesOf(wide), hybrid(0.5, wide, beta(1, 1)), DEFAULT_SETTINGS)).toThrow(/two splices/);
  });
});

describe("the gradients of the cost and of the calendar order", () => {
  const targets = quoteTargets(madeUpCurve({ tenor: 1, vol: 0.14 }), "vega2", 0.002);
  const form = { segments: [3, 3], ...tailRule("free") };
  const part = (tailShape) => {
    const { left, right } = skewedSplice(1);
    const [l, r] = [left, right].map((side) => ({ ...side, shapes: side.shapes.with(0, tailShape) }));
    return { kind: "splice", left: l, right: r };
  };
  const hybrid = (weight) =>
    hybridMember(form, targets, { weight, first: part(1.1), second: widened(part(1.3), 0.6) }, 12);
  const beta = { leftScale: 0.08, rightScale: 0.1, alpha: 0.7, beta: 2 };

  it.each([
    ["fixed knots", () => smoothMember(STANDARD, targets, STANDARD.vectorAlong(buildSmile(skewedSplice(1))))],
    ["free knots", () => spliceMember(form, targets, part(1.1), { priced: 12 })],
    ["a beta logistic", () => betaMember("betalogistic", targets, beta)],
    ["a mixture", () => hybrid(0.6)],
    ["an extrapolation", () => hybrid(1.2)],
  ])("agree with bumps for %s", (_, make) => {
    const member = make();
    const { family, vector } = member;
    const problem = new Problem([member]);
    const bumped = (read) =>
      Array.from(vector, (entry, i) => {
        const [up, down] = [1e-5, -1e-5].map((step) => read(problem.cost(vector.with(i, entry + step))));
        return (up - down) / 2e-5;
      });
    const expectClose = (exact, expected) =>
      expect(Math.hypot(...expected.map((value, i) => value - exact[i]))).toBeLessThan(0.01 * Math.hypot(...expected));
    problem.cost(vector);
    problem.linearise();
    const gradients = [-6, -1, 2, 7].map((logit) => {
      const gradient = new Float64Array(vector.length);
      family.logDistance(logit, gradient);
      return { logit, gradient };
    });
    expectClose(
      problem.equations.gradient,
      bumped((cost) => cost / 2),
    );
    for (const { logit, gradient } of gradients)
      expectClose(
        gradient,
        bumped(() => family.logDistance(logit)),
      );
  });
});

describe("every family", () => {
  const [header, ...rows] = sampleChain();
  // The W-shaped expiry, the one before it, and two ordinary ones.
  const expiries = [...new Set(rows.map(([expiry]) => expiry))].filter((_, at) => [0, 1, 5, 9].includes(at));
  const chain = [header, ...rows.filter(([expiry]) => expiries.includes(expiry))];
  const reports = (table) => recordsOf(table).filter((row) => row.Quotes !== "");

  it.each(FAMILIES)("gives a surface without arbitrage that prices as its pack does: %s", (model) => {
    const table = call("CALIBRATE", chain, null, `model=${model}`);
    expect(reports(table).map((row) => row.Model)).toEqual(expiries.map(() => model));
    expect(recordsOf(call("ARBITRAGE", table))).toMatchObject([{ Violation: "None" }]);
    const [[pack]] = call("PACK", table);
    for (const name of ["PRICE", "IV", "LOCALVOL", "CDF", "DENSITY"]) {
      expect(valueOf(name, table, 4900, "2m")).toBeGreaterThan(0);
      expect(valueOf(name, pack, 4900, "2m")).toBe(valueOf(name, table, 4900, "2m"));
    }
    const others = [
      ["STATS"],
      ["QUANTILE", 0.01, "2m"],
      ["GREEKS", 4900, "2m"],
      ["STRIKE", 0.25, "2m"],
      ["VARSWAP", "2m"],
      ["COMPARE", pack, "2m"],
      ["SCENARIO", "vol=+1%"],
    ];
    const cells = others.flatMap(([name, ...rest]) => call(name, table, ...rest).flat());
    expect(cells.filter((cell) => cell.error)).toEqual([]);
  });

  it.each([
    ["betalogistic", "logistic", "off"],
    ["hybrid", "seqs3", "off"],
    ["hybrid", "seqs3", "on"],
  ])("%s fits no expiry worse than %s, which it holds, with calendar=%s", (richer, simpler, calendar) => {
    const [found, limits] = [richer, simpler].map((model) =>
      reports(call("CALIBRATE", chain, null, `model=${model}; weights=vega2; calendar=${calendar}`)),
    );
    const ratios = found.map((row, at) => row.RMSE / limits[at].RMSE);
    expect(Math.max(...ratios)).toBeLessThanOrEqual(1);
    expect(Math.min(...ratios)).toBeLessThan(0.8);
  });
});

describeWithShared("a published smile", () => {
  const fitted = (name, options = null) =>
    call("CALIBRATE", readText(readFileSync(sharedPath("chains/published", `${name}.csv`), "utf8")), null, options);
  const error = (table) => 1e4 * recordsOf(table)[0].RMSE;
  const AAPL = "aapl-2013-10-28-4d-w-shape";

  it.each([
    [AAPL, 25, 0.5],
    ["jaeckel-case-i", 25, 1],
    ["tsla-2018-06-15-1m", 40, 1],
  ])("%s is fitted within %d bp, and the hybrid leaves at most %d of three segments' error", (name, limit, share) => {
    expect(error(fitted(name))).toBeLessThanOrEqual(limit);
    expect(error(fitted(name, "model=hybrid"))).toBeLessThanOrEqual(share * error(fitted(name, "model=seqs3")));
  });

  it.each([null, "model=hybrid"])("that is a W is classed so, with options %s", (options) => {
    expect(recordsOf(call("STATS", fitted(AAPL, options)))[0].Shape).toBe("W");
  });
});

test.each([0, 1, 2, 3].flatMap((entry) => [-1, 1].map((way) => [entry, way])))(
  "the beta logistic's entry %i, going %i, meets a wall before it is refused",
  (entry, way) => {
    const family = new BetaFamily(4);
    const vector = Float64Array.of(-3, -3, 0, 0);
    let cost = 0;
    for (; family.load(vector); vector[entry] += way * 0.005) cost = family.prior.evaluate();
    expect(cost).toBeGreaterThan(50);
  },
);
