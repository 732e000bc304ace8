import fc from "fast-check";
import { amount, price, shareOf } from "../../src/taskpane/format";

const UNITS = { k: 1e3, m: 1e6, bn: 1e9 };
function valueOf(text) {
  const [, digits, unit] = text.match(/^(.*?)(k|m|bn)?$/);
  return Number(digits.replace("−", "-").replaceAll(",", "")) * (UNITS[unit] ?? 1);
}
const sized = (least, most) =>
  fc
    .tuple(fc.double({ min: least, max: most, noNaN: true }), fc.constantFrom(1, -1))
    .map(([power, sign]) => sign * 10 ** power);

describe("a figure in the pane", () => {
  it.each([
    ["a price", price, sized(-6, 7)],
    ["an amount", amount, sized(-4, 13)],
  ])("reads back to three digits when it is %s", (_, format, values) => {
    fc.assert(fc.property(values, (value) => Math.abs(valueOf(format(value)) / value - 1) <= 0.005001));
  });

  it("shows an exchange rate's pips, and no idle zeros", () => {
    expect([1.0843, 0.075, 2.5, 4716.934].map(price)).toEqual(["1.0843", "0.075", "2.50", "4,716.93"]);
  });

  it("takes the unit of the largest beside it", () => {
    expect([-280_400, 8_055].map((value) => amount(value, 280_400))).toEqual(["−280k", "8k"]);
  });

  it("is 100% only if no quote is missed", () => {
    expect([0.9999, 1].map(shareOf)).toEqual(["99.9%", "100%"]);
  });
});
