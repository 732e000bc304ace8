import type { Diagnostic } from "../diagnostic";
import type { Curve, CurveQuote } from "../market/curve";
import { listOf } from "../numerics/lists";
import { report } from "./diagnostics";

/** A total variance on the straight line in volatility from one quote to the next; NaN outside them. */
function varianceAfter({ quotes, tenor }: Curve, i: number, side: "bid" | "ask", logMoneyness: number): number {
  const below = quotes[i];
  const above = quotes[i + 1];
  const share = (logMoneyness - below.logMoneyness) / (above.logMoneyness - below.logMoneyness);
  if (!(share >= 0 && share <= 1)) return NaN;
  const from = side === "bid" ? below.bidVol : below.askVol;
  const vol = from + share * ((side === "bid" ? above.bidVol : above.askVol) - from);
  return tenor * vol * vol;
}

/** The quote that starts the line for a log-moneyness, looking on from one. */
function lineFor({ quotes }: Curve, logMoneyness: number, i = 0): number {
  while (i + 2 < quotes.length && quotes[i + 1].logMoneyness <= logMoneyness) i++;
  return i;
}

/** Where the far expiry's asks lie below the near one's bids; nothing if the quotes can be in order. */
function conflictOf(near: Curve, far: Curve): Diagnostic | undefined {
  const crossed: CurveQuote[] = [];
  let i = 0;
  for (const quote of far.quotes) {
    i = lineFor(near, quote.logMoneyness, i);
    if (far.tenor * quote.askVol * quote.askVol < varianceAfter(near, i, "bid", quote.logMoneyness))
      crossed.push(quote);
  }
  // One crossing may be the error of the straight line.
  if (crossed.length < 2) return undefined;
  const [from, to] = [crossed[0], crossed[crossed.length - 1]].map((quote) => Math.exp(quote.logMoneyness));
  return report.warning("calibration.conflict", {
    near: near.label,
    far: far.label,
    strikes: crossed.length,
    from,
    to,
  });
}

export interface Conflicts {
  /** For each curve, its conflicts. */
  readonly notes: readonly Diagnostic[][];
  /** Curves that several others contradict at the money. They give way, so that one bad expiry bends no other. */
  readonly overruled: ReadonlySet<number>;
}

/** Calendar arbitrage in the quotes themselves, which no clean surface can follow. */
export function findConflicts(curves: readonly Curve[]): Conflicts {
  const notes = curves.map((): Diagnostic[] => []);
  for (let far = 1; far < curves.length; far++) {
    const conflict = conflictOf(curves[far - 1], curves[far]);
    if (conflict) for (const index of [far - 1, far]) notes[index].push(conflict);
  }

  const atTheMoney = (side: "bid" | "ask") =>
    listOf(curves, (curve) => varianceAfter(curve, lineFor(curve, 0), side, 0));
  const [bids, asks] = [atTheMoney("bid"), atTheMoney("ask")];
  const rivals = curves.map(() => new Set<number>());
  for (let far = 1; far < curves.length; far++) {
    for (let near = 0; near < far; near++) {
      if (!(bids[near] > asks[far])) continue;
      rivals[near].add(far);
      rivals[far].add(near);
    }
  }
  const overruled = new Set<number>();
  for (;;) {
    const most = Math.max(...rivals.map((others) => others.size));
    if (most < 2) return { notes, overruled };
    const worst = rivals.findIndex((others) => others.size === most);
    overruled.add(worst);
    notes[worst].push(report.warning("calibration.overruled", { rivals: most }));
    rivals[worst].clear();
    for (const others of rivals) others.delete(worst);
  }
}
