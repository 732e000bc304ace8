import { DEFAULT_SETTINGS, INTERPOLATIONS, type Interpolation } from "../src/engine/calibration/settings";
import { Model } from "../src/domain/model/model";
import type { ModelTable } from "../src/domain/model/table";
import type { Curve } from "../src/engine/market/curve";
import { otmPrice } from "../src/engine/smile/pricing";
import type { Surface } from "../src/engine/surface/surface";
import { complete } from "../src/engine/task";
import { calibrateChain } from "../src/domain/chain/calibrate";
import type { Chain } from "../src/domain/chain/chain";
import { readChain } from "../src/io/chain/read";
import { chainGrid, scoredCurves, spxDays } from "./data";
import { peerStatistics, runQuantLib } from "./quantlib";
import { basisPoints, milliseconds, percent, printTable, printTarget, timedInRounds, timedWarm } from "./report";
import { realChain } from "./reading-files";
import { heldOut, insideShare, scoreOf, summarise } from "./scores";
import { ticked } from "./steady";
import { countViolations, fullCircle } from "./surface-checks";

function examine(chain: Chain, interpolation: Interpolation) {
  const runs = interpolation === "quantile" ? 3 : 1;
  const { result, ms, firstMs } = timedWarm(
    () => complete(calibrateChain(chain, { ...DEFAULT_SETTINGS, interpolation })),
    runs,
  );
  const surface = new Model(result.table).surface;
  const curves = result.market.expiries.map(({ curve }) => curve);
  const scores = result.fits.map(scoreOf);
  const violations = Object.values(countViolations(surface)).reduce((sum: number, count: number) => sum + count);
  return {
    curves,
    scores,
    surface,
    table: result.table,
    ...summarise(curves, scores),
    violations,
    circle: fullCircle(surface),
    ms,
    firstMs,
  };
}

/** The mean time of a refit, after a tick on a fifth of the quotes, as a live feed asks for it. */
function timeFromPrevious(chains: readonly Chain[], previous: readonly ModelTable[]): number {
  const { ms } = timedInRounds(
    chains.map(ticked).map((moved, day) => () => complete(calibrateChain(moved, DEFAULT_SETTINGS, previous[day]))),
  );
  return ms.reduce((sum, each) => sum + each) / ms.length;
}

/** What the default fit was not shown, or shown only as a bound, and a day unlike the set's. */
async function benchUnseen(days: readonly { curves: readonly Curve[]; surface: Surface }[]): Promise<void> {
  const rest = heldOut(
    days.map(({ curves }) => curves),
    DEFAULT_SETTINGS,
  ).inside;
  printTarget("fitted on every other quote, the rest inside", percent(rest), "99.5%", rest >= 0.995);
  const exceeded = days.flatMap(({ curves, surface }) =>
    curves.flatMap(({ tenor, offers = [] }) =>
      offers.map(({ logMoneyness, ask }) => otmPrice(surface.smile(tenor), logMoneyness) > ask),
    ),
  );
  const count = exceeded.filter(Boolean).length;
  const figure = `${count} of ${exceeded.length}, ${percent(count / exceeded.length)}`;
  printTarget("offers with no bid that the model exceeds", figure, "under 1%", count < 0.01 * exceeded.length);
  const crash = insideShare(
    complete(calibrateChain(await realChain({ path: "hard/spx-2020-03-20.dat" }), DEFAULT_SETTINGS)).fits,
  );
  printTarget("inside, in the crash of 2020-03-20", percent(crash), "99.5%", crash >= 0.995);
}

/** Whole days under both interpolations, beside QuantLib's Andreasen-Huge. */
export async function benchSurface(): Promise<void> {
  const days = spxDays();
  const chains = days.map((day) => readChain(chainGrid(`spx/${day}`)));
  const published = readChain(chainGrid("published/andreasen-huge-sx5e-2010-03-01"));
  let [dayMs, refitMs] = [NaN, NaN];
  for (const interpolation of INTERPOLATIONS) {
    const results = chains.map((chain) => examine(chain, interpolation));
    const all = [...results, examine(published, interpolation)];
    printTable([
      [
        `interpolation=${interpolation}`,
        "Expiries",
        "Inside",
        "Median ε",
        "Violations",
        "Repricing",
        "At worst",
        "Time",
        "First run",
      ],
      ...all.map(({ curves, inside, rmse, violations, circle, ms, firstMs }, i) => [
        days[i] ?? "SX5E 2010-03-01",
        curves.length,
        curves[0].hasSpreads ? percent(inside) : "",
        basisPoints(rmse),
        violations,
        basisPoints(circle.mean, 2),
        basisPoints(circle.worst, 2),
        milliseconds(ms),
        milliseconds(firstMs),
      ]),
    ]);
    const { inside, rmse } = summarise(
      results.flatMap((day) => day.curves),
      results.flatMap((day) => day.scores),
    );
    const violations = all.reduce((sum, day) => sum + day.violations, 0);
    const mean = Math.max(...all.map((day) => day.circle.mean));
    const worst = Math.max(...all.map((day) => day.circle.worst));
    if (interpolation === "quantile") {
      const lowest = Math.min(...results.map((day) => day.inside));
      printTarget(
        "inside, all days and the worst",
        `${percent(inside)}, ${percent(lowest)}`,
        "99.85%, 99.6%",
        inside >= 0.9985 && lowest >= 0.996,
      );
      printTarget("median ε", basisPoints(rmse), "7.5 bp", rmse <= 7.5e-4);
      await benchUnseen(results);
      dayMs = results.reduce((sum, day) => sum + day.ms, 0) / days.length;
      refitMs = timeFromPrevious(
        chains,
        results.map(({ table }) => table),
      );
      console.log(
        `        a day: ${milliseconds(dayMs)}; from previous, after a tick on a fifth of the quotes: ${milliseconds(refitMs)}`,
      );
    } else console.log(`        inside, all days: ${percent(inside)}`);
    printTarget("violations on 500 tenors by 400 strikes", String(violations), "0", violations === 0);
    printTarget(
      "repricing, mean and worst",
      `${basisPoints(mean, 2)}, ${basisPoints(worst, 2)}`,
      "1 bp, 10 bp",
      mean <= 1e-4 && worst <= 1e-3,
    );
    console.log();
  }

  const curves = days.map(scoredCurves);
  const peer = runQuantLib("andreasen-huge", curves);
  if (!peer) return;
  const peerMs = peer.reduce((sum, day) => sum + day.ms, 0) / days.length;
  const { inside, rmse } = summarise(
    curves.flat(),
    curves.flatMap((day, i) => peerStatistics(day, peer[i])),
  );
  console.log(
    `QuantLib Andreasen-Huge: ${percent(inside)} inside, median ε ${basisPoints(rmse)}, ${milliseconds(peerMs)} a day`,
  );
  printTarget(
    "a whole day against Andreasen-Huge",
    `${milliseconds(dayMs)}, ${(peerMs / dayMs).toFixed(0)} times`,
    "120",
    peerMs >= 120 * dayMs,
  );
  printTarget("from previous", `${(peerMs / refitMs).toFixed(0)} times`, "360", peerMs >= 360 * refitMs);
}
