"""Writes test/fixtures/american/quantlib.json: American prices from QuantLib, for a spot of 100.

Run it from the project's root with a Python that has QuantLib (Debian's quantlib-python).
"""

import itertools
import json

import QuantLib as ql

TODAY = ql.Date(2, 1, 2024)
DAYS = ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = TODAY


def process(rate, payout, vol):
    def curve(value):
        return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, value, DAYS))

    surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, DAYS))
    return ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(100)), curve(payout), curve(rate), surface)


def contract(kind, strike, days):
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if kind == "call" else ql.Option.Put, strike)
    return payoff, ql.AmericanExercise(TODAY, TODAY + days)


def with_yield(kind, strike, days, vol, rate, payout):
    option = ql.VanillaOption(*contract(kind, strike, days))
    option.setPricingEngine(ql.QdFpAmericanEngine(process(rate, payout, vol), ql.QdFpAmericanEngine.highPrecisionScheme()))
    return option.NPV()


def on_grid(kind, strike, days, vol, rate, payout, dividends):
    """Finite differences with escrowed dividends. Their error is first order in time, and is extrapolated away."""

    def price(steps):
        dates = [TODAY + day for day, _ in dividends]
        option = ql.DividendVanillaOption(*contract(kind, strike, days), dates, [amount for _, amount in dividends])
        option.setPricingEngine(
            ql.FdBlackScholesVanillaEngine(
                process(rate, payout, vol), steps, 1500, 0, ql.FdmSchemeDesc.Douglas(), False, -1.0,
                ql.FdBlackScholesVanillaEngine.Escrowed,
            )
        )
        return option.NPV()

    return 2 * price(3000) - price(1500)


KINDS = ["call", "put"]
CARRIES = [(0.05, 0), (0.05, 0.05), (0.02, 0.07), (0.12, 0.03), (0.002, 0.015), (0.04, -0.02), (-0.005, 0.02)]
YIELD_CASES = itertools.product(KINDS, [60, 90, 100, 110, 150], [2, 30, 365, 1825], [0.06, 0.25, 0.9], CARRIES)
SCHEDULES = [(17, [(16, 0.5)]), (90, [(1, 2)]), (180, [(40, 1.5), (131, 1.5)]), (730, [(20 + 91 * n, 0.6) for n in range(8)])]
GRID_CASES = [
    *([kind, strike, days, vol, 0.045, 0, paid]
      for kind, strike, vol, (days, paid) in itertools.product(KINDS, [85, 100, 115], [0.15, 0.5], SCHEDULES)),
    *(["put", strike, 730, 0.1, -0.01, -0.04, []] for strike in [95, 110, 130]),
]

rows = [[*case, *carry, [], round(with_yield(*case, *carry), 7)] for *case, carry in YIELD_CASES]
rows += [[*case, round(on_grid(*case), 5)] for case in GRID_CASES]
with open("test/fixtures/american/quantlib.json", "w") as file:
    columns = ["type", "strike", "days", "vol", "rate", "yield", "dividends", "price"]
    json.dump({"source": f"QuantLib {ql.__version__}", "columns": columns, "rows": rows}, file, separators=(",", ":"))
    file.write("\n")
