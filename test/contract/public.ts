/**
 * What workbooks, scripts and programs rely on. It is typed out, not generated: a line may gain something at its end,
 * but whatever is changed or removed here breaks somebody's work.
 */

export const SIGNATURES = `
  CALIBRATE(chain, [asOf], [options])
  PRICE(model, strike, [expiry], [type])
  IV(model, strike, [expiry])
  VOL(model, strike, [expiry])
  LOCALVOL(model, level, expiry)
  FORWARD(model, [expiry])
  CDF(model, level, [expiry], [upper])
  DENSITY(model, level, [expiry])
  QUANTILE(model, probability, [expiry])
  BLACK(forward, strike, tenor, vol, [type], [discount])
  BLACKIV(price, forward, strike, tenor, [type], [discount])
  FIT(model, chain, [asOf], [options])
  CHAIN(chain, [asOf], [options])
  PACK(model, [expiry])
  ARBITRAGE(model)
  SIMULATE(model, expiries, paths, [seed])
  SMILE(forward, tenor, parameters, [options])
  HYBRID(first, second, lambda)
  STATS(model, [expiry])
  COMPARE(first, second, [expiry])
  GREEKS(model, strike, [expiry], [type], [options])
  STRIKE(model, delta, [expiry])
  SCENARIO(model, [shocks])
  BOOK(model, positions, [options])
  LADDER(model, positions, spotShocks, volShocks, [options])
  VARSWAP(model, [expiry])
  VIX(chain, [asOf], [options])
  BARRIER(model, strike, expiry, type, barrier, kind)
`
  .trim()
  .split(/\n\s*/);

const FAMILIES = "logistic|stretched|betalogistic|seqs2|seqs3|seqs4|seqs5|seqs6|hybrid";
const TAILS = "capped|fixed|free";
const CALIBRATION = {
  model: `auto|${FAMILIES}`,
  weights: "spread|vega2|vega|ivspread|volume",
  tails: TAILS,
  calendar: "on|off",
  interpolation: "quantile|parameters",
  preset: "paper",
};
const READING = {
  underlying: "SPX",
  expiry: "2024-02-09|30d|0.5",
  spot: "4700",
  forward: "4720",
  rate: "0.045|4.5%|-0.005",
  dividends: "2020-12-18:1.58, 2021-03-19:1.28",
  exercise: "european|american|futures",
  quotes: "price|vol",
  dates: "dmy|mdy",
  tenors: "days|years",
  columns: "E:call bid, F:call ask",
};
const dynamics = "sticky moneyness|sticky delta|sticky strike|1.5";
const OTHER_SHOCKS = {
  skew: "-0.1",
  curvature: "1",
  decay: "0.5",
  pivot: "1m",
  days: "7",
  rate: "1%",
  event: "2024-02-01:3%",
  dynamics,
};

/** By function: each option, with values that it takes between bars. */
export const OPTIONS = {
  CALIBRATE: { ...CALIBRATION, ...READING },
  FIT: { ...CALIBRATION, ...READING },
  CHAIN: READING,
  SMILE: { model: FAMILIES, tails: TAILS, discount: "0.99" },
  GREEKS: { dynamics, show: "vega|price, delta, blackdelta", header: "on|off" },
  SCENARIO: { spot: "-5%", vol: "+3%", ...OTHER_SHOCKS },
  BOOK: { dynamics },
  LADDER: { show: "change|pnl|value", refit: "on|off", ...OTHER_SHOCKS },
  VIX: { days: "9", show: "index|terms", ...READING },
};

const MODEL_TABLE =
  "Expiry,AsOf,Underlying,Tenor,Forward,Discount,Spot,Exercise,Interpolation,Dividends," +
  "Model,ATMVol,Quotes,Inside,RMSE,HalfSpread,Note,Weight,Scale,ScaleR," +
  "ShapeL0,KnotL1,ShapeL1,KnotL2,ShapeL2,KnotL3,ShapeL3,KnotL4,ShapeL4,KnotL5,ShapeL5," +
  "ShapeR0,KnotR1,ShapeR1,KnotR2,ShapeR2,KnotR3,ShapeR3,KnotR4,ShapeR4,KnotR5,ShapeR5,Alpha,Beta";

/** By function: the header of its table. */
export const COLUMNS = {
  CALIBRATE: MODEL_TABLE,
  SMILE: MODEL_TABLE,
  HYBRID: MODEL_TABLE,
  SCENARIO: MODEL_TABLE,
  FIT: "Expiry,Tenor,Strike,Type,Bid,Ask,Model,BidVol,AskVol,ModelVol,Inside,Reason,Row",
  CHAIN:
    "Expiry,Strike,Type,Bid,Ask,Volume,Spot,Forward,Discount,Rate,AsOf,Underlying,Exercise,Dividends," +
    "Exclude,Reason,Assumed,Row",
  ARBITRAGE: "Violation,Near,Far,FromStrike,ToStrike,WorstStrike,Size",
  STATS:
    "Expiry,Tenor,Forward,ATMVol,Skew,Curvature,RiskReversal25,Butterfly25,Shape,Mean,Variance,Skewness,Kurtosis," +
    "TailShare,LeftExponent,LeftConstant,LeftCriticalMoment,RightExponent,RightConstant,RightCriticalMoment," +
    "Modes,Mode1,Mode2,Mode3,Mode4,TrimmedVariance,TrimmedSkewness,TrimmedKurtosis",
  COMPARE: "Item,Value,Strike,LogMoneyness",
  GREEKS:
    "Strike,Expiry,Type,Price,Vol,Delta,Gamma,Vega (per point),Theta (per day),Rho (per point),Vanna (per point),Volga (per point),BlackDelta,BlackGamma,BlackVega (per point),BlackTheta (per day),BlackRho (per point),BlackVanna (per point),BlackVolga (per point)",
  BOOK:
    "Row,Quantity,Type,Strike,Expiry,Multiplier (1 unless given),Price,Vol,Value,P&L,Delta,Gamma," +
    "Vega (per point),Theta (per day),Rho (per point),Vanna (per point),Volga (per point),Note",
  VIX: "Term,Expiry,Days,Vol,Weight,Rate,Forward,K0,Strikes,Lowest,Highest",
};

const RESIDUALS =
  "Curves,Quotes,RMSE,HalfSpread,RMSE5,RMSE25,RMSE50,RMSE75,RMSE95," +
  "HalfSpread5,HalfSpread25,HalfSpread50,HalfSpread75,HalfSpread95";

/** The tables of `seqs evaluate`. */
export const STUDY_COLUMNS = {
  "curve-wise.csv": `File,${MODEL_TABLE}`,
  "quote-wise.csv": "TenorFrom,TenorTo,MoneynessFrom,MoneynessTo,Quotes,RMSE,HalfSpread",
  "tenor-wise.csv": `TenorFrom,TenorTo,${RESIDUALS}`,
  "moneyness-wise.csv": `MoneynessFrom,MoneynessTo,${RESIDUALS}`,
  "parameters.csv": "Model,Parameter,TenorFrom,TenorTo,Curves,Value5,Value25,Value50,Value75,Value95",
  "worst.csv": "Rank,File,Underlying,AsOf,Expiry,Tenor,Quotes,Model,Weights,Inside,RMSE,HalfSpread,Parameters,Note",
  "failures.csv": "File,Underlying,AsOf,Reason",
};

const CALIBRATE_FLAGS = ["as-of", ...Object.keys(OPTIONS.CALIBRATE)];

/** By command. */
export const FLAGS = { calibrate: CALIBRATE_FLAGS, evaluate: ["out", "worst", "workers", ...CALIBRATE_FLAGS] };

export const EXPORTS =
  "DEFAULT_SETTINGS InputError NoAnswerError PAPER_SETTINGS ParameterError Surface atTheMoney blackOtm buildSmile " +
  "calibrate cdf complete density feasibleWeights impliedTotalVol moments optionPrice otmPrice prepareMarket " +
  "quantile survival totalVol";

export const EXPORTED_TYPES =
  "AtTheMoney BetaLogisticParameters CalibrationSettings ChainQuotes Curve CurveFit CurveQuote ExpiryQuotes " +
  "FitStatistics HybridParameters Market Moments OptionQuote Pillar Progress Smile SmileParameters SpliceParameters " +
  "SpliceSide SurfaceDefinition Task WeightRange";
