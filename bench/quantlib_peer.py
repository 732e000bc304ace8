#!/usr/bin/python3
"""Times QuantLib on prepared curves: quantlib_peer.py svi|svi-vega|andreasen-huge|inverse < days.json

The input is a list of days, each a list of curves as the engine holds them. The output is a list of days too, each
{"ms": processor time, "prices": for each curve the model price of every quote, or null if the fit failed}.
Forwards are 1 and rates 0. QuantLib counts whole days, so volatilities are rescaled to keep their total variance.
"""
import json
import math
import sys
import time

import numpy as np
import QuantLib as ql

TODAY = ql.Date(2, 1, 2024)
ql.Settings.instance().evaluationDate = TODAY


def option_type(strike):
    return ql.Option.Put if strike <= 1 else ql.Option.Call


def svi(curve, vega_weighted):
    days = max(1, round(curve["tenor"] * 365))
    scale = math.sqrt(curve["tenor"] * 365 / days)
    atm = float(np.interp(1, curve["strikes"], curve["vols"]))
    total = atm * math.sqrt(curve["tenor"])
    start = (0.3 * total * total, 0.5 * total, total, -0.5, 0.3 * total)  # a, b, sigma, rho, m
    try:
        smile = ql.SviInterpolatedSmileSection(
            TODAY + days, 1.0, curve["strikes"], False, atm * scale, [vol * scale for vol in curve["vols"]],
            *start, *[False] * 5, vega_weighted, ql.EndCriteria(5000, 100, 1e-8, 1e-8, 1e-8), ql.LevenbergMarquardt())
        smile.rmsError()  # calibration is lazy
    except RuntimeError:
        return None
    return lambda strike: ql.blackFormula(option_type(strike), strike, 1.0, smile.variance(strike) ** 0.5)


def andreasen_huge(curves, strikes_kept=40, grid=500, steps=300):
    """One surface, from strikes evenly spaced by rank: with all of them it takes far longer."""
    quotes, times, days = ql.CalibrationSet(), [], 0
    for curve in curves:
        days = max(days + 1, round(curve["tenor"] * 365))  # AM and PM expiries need dates of their own
        times.append(days / 365)
        for i in np.unique(np.linspace(0, len(curve["strikes"]) - 1, strikes_kept).round().astype(int)):
            strike = curve["strikes"][i]
            option = ql.VanillaOption(ql.PlainVanillaPayoff(option_type(strike), strike), ql.EuropeanExercise(TODAY + days))
            quotes.push_back((option, ql.SimpleQuote(curve["vols"][i] * math.sqrt(curve["tenor"] / times[-1]))))
    zero = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, 0.0, ql.Actual365Fixed()))
    model = ql.AndreasenHugeVolatilityInterpl
    surface = model(quotes, ql.QuoteHandle(ql.SimpleQuote(1.0)), zero, zero, model.PiecewiseConstant, model.CallPut,
                    grid, ql.nullDouble(), ql.nullDouble(), ql.LevenbergMarquardt(),
                    ql.EndCriteria(steps * (strikes_kept + 1), 100, 1e-12, 1e-10, 1e-10))
    surface.calibrationError()
    return [lambda strike, t=t: surface.optionPrice(t, strike, option_type(strike)) for t in times]


def prices(curve, pricer):
    try:
        values = pricer and [pricer(strike) for strike in curve["strikes"]]
    except RuntimeError:
        return None
    return values if values and all(map(math.isfinite, values)) else None


def fit_day(fit, curves):
    start = time.process_time()
    pricers = fit(curves)
    ms = 1e3 * (time.process_time() - start)
    return {"ms": ms, "prices": [prices(curve, pricer) for curve, pricer in zip(curves, pricers)]}


def invert_day(curves):
    calls = [(option_type(strike), strike, 1.0, quote["mid"], 1.0, 0.0, ql.nullDouble(), 1e-12)
             for curve in curves for strike, quote in zip(curve["strikes"], curve["quotes"])]
    start = time.process_time()
    for arguments in calls:
        ql.blackFormulaImpliedStdDev(*arguments)
    return {"ms": 1e3 * (time.process_time() - start), "prices": []}


WORK = {
    "svi": lambda day: fit_day(lambda curves: [svi(curve, False) for curve in curves], day),
    "svi-vega": lambda day: fit_day(lambda curves: [svi(curve, True) for curve in curves], day),
    "andreasen-huge": lambda day: fit_day(andreasen_huge, day),
    "inverse": invert_day,
}

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in WORK:
        sys.exit(__doc__)
    all_days = json.load(sys.stdin)
    for each in (curve for day in all_days for curve in day):
        each["strikes"] = [math.exp(quote["logMoneyness"]) for quote in each["quotes"]]
        each["vols"] = [quote["midVol"] for quote in each["quotes"]]
    json.dump([WORK[sys.argv[1]](day) for day in all_days], sys.stdout)
