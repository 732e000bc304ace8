import { polishShape } from "../../src/taskpane/state/shaping";
import { closeDesk, openDesk } from "../support/desk";

afterEach(closeDesk);

test("a polish leaves a future's expiry on its quotes, though the one before has more variance", async () => {
  const quotes = (tenor, vol) => [14, 17, 20, 23, 26, 30].map((strike) => ["VIX", tenor, 20, strike, vol]);
  const desk = await openDesk();
  await desk.drop([["Underlying", "Tenor", "Forward", "Strike", "Vol"], ...quotes(0.1, 0.9), ...quotes(0.15, 0.6)]);
  const later = desk.view().expiries[1];
  await desk.act(() => polishShape(later, later.row.parameters));
  expect(desk.view().expiries[1].byHand).toBe(true);
  expect(desk.view().table.rows[1].report.statistics.atmVol).toBeCloseTo(0.6, 2);
});
