/** The same made-up quotes as web services send them, in JSON. The fields are those of `DOWNLOADS`. */
import { AS_OF } from "./quotes";
import { QUOTES, dated, each, eachExpiry, eachPair, occ, only } from "./writing";

const CLOSE = Date.parse("2025-03-03T21:00Z");
const unixDay = (expiry) => Date.parse(expiry) / 1000;
const json = (value, facts = {}) => ({ file: JSON.stringify(value), ...facts });
const column = (write) => QUOTES.map(write);

const yahoo = (q) => ({
  contractSymbol: occ(q),
  strike: q.strike,
  bid: q.bid,
  ask: q.ask,
  expiration: unixDay(q.expiry),
  lastTradeDate: CLOSE / 1000,
});
const schwab = (type) =>
  Object.fromEntries(
    eachExpiry((expiry, quotes) => [
      `${expiry}:53`,
      Object.fromEntries(
        only(type, quotes).map((q) => [
          `${q.strike}.0`,
          [
            {
              ...{
                putCall: type.toUpperCase(),
                symbol: occ(q, "XYZ   "),
                bid: q.bid,
                ask: q.ask,
                quoteTimeInLong: CLOSE,
              },
              ...{ optionDeliverablesList: [{ symbol: "XYZ", assetType: "STOCK", deliverableUnits: 100 }] },
              ...{ strikePrice: q.strike, expirationDate: `${expiry}T20:00:00.000+00:00`, settlementType: "P" },
            },
          ],
        ]),
      ),
    ]),
  );
const nse = (q) => ({
  strikePrice: q.strike,
  underlying: "NIFTY",
  changeinOpenInterest: 0,
  lastPrice: 1,
  bidprice: q.bid,
  askPrice: q.ask,
  underlyingValue: 100,
});
const nseRows = eachPair((c, p) => ({
  strikePrice: c.strike,
  expiryDate: dated(c.expiry, "DD-MMM-YYYY"),
  PE: nse(p),
  CE: nse(c),
}));

export const SERVICES = {
  Yahoo: json({
    optionChain: {
      result: [
        {
          ...{ underlyingSymbol: "XYZ", strikes: [85, 90], quote: { regularMarketPrice: 100, bid: 99.9, ask: 100.1 } },
          options: eachExpiry((expiry, quotes) => ({
            expirationDate: unixDay(expiry),
            calls: only("call", quotes).map(yahoo),
            puts: only("put", quotes).map(yahoo),
          })),
        },
      ],
      error: null,
    },
  }),
  Tradier: json({
    options: {
      option: each((q) => ({
        ...{ symbol: occ(q), type: "option", last: null, bid: q.bid, ask: q.ask, underlying: "XYZ", strike: q.strike },
        ...{
          trade_date: CLOSE - 1e7 * q.strike,
          bid_date: CLOSE,
          expiration_date: q.expiry,
          option_type: q.type,
          greeks: { bid_iv: 0.3, ask_iv: 0.31 },
        },
      })),
    },
  }),
  Polygon: json({
    results: each((q) => ({
      day: { close: 1, volume: 4, last_updated: 1e6 * (CLOSE - 1e8) },
      details: {
        contract_type: q.type,
        exercise_style: "american",
        expiration_date: q.expiry,
        strike_price: q.strike,
        ticker: occ(q, "O:XYZ"),
      },
      last_quote: { ask: q.ask, bid: q.bid, midpoint: q.price, last_updated: 1e6 * CLOSE },
      underlying_asset: { price: 100, ticker: "XYZ" },
    })),
    status: "OK",
  }),
  Schwab: json({
    symbol: "XYZ",
    interestRate: 4.738,
    underlyingPrice: 100,
    volatility: 29,
    callExpDateMap: schwab("call"),
    putExpDateMap: schwab("put"),
  }),
  Alpaca: json({
    snapshots: Object.fromEntries(
      each((q) => [
        occ(q),
        {
          latestQuote: { ap: q.ask, as: 3, ax: "C", bp: q.bid, bs: 4, c: "A", t: "2025-03-03T21:00:00.1Z" },
          latestTrade: { p: 1.5, s: 1, t: "2025-02-03T15:00:00Z" },
        },
      ]),
    ),
    next_page_token: null,
  }),
  "Alpha Vantage": json({
    message: "success",
    data: each((q) => ({
      contractID: occ(q),
      symbol: "XYZ",
      expiration: q.expiry,
      strike: `${q.strike}.00`,
      type: q.type,
      bid: `${q.bid}`,
      ask: `${q.ask}`,
      date: "2025-03-03",
    })),
  }),
  "Market Data": json({
    s: "ok",
    ...{
      optionSymbol: column((q) => occ(q)),
      expiration: column((q) => unixDay(q.expiry) + 72_000),
      side: column((q) => q.type),
    },
    ...{
      strike: column((q) => q.strike),
      updated: column(() => CLOSE / 1000),
      bid: column((q) => q.bid),
      ask: column((q) => q.ask),
    },
  }),
  Nasdaq: json(
    {
      data: {
        table: {
          headers: {
            expiryDate: "Exp. Date",
            c_Bid: "Bid",
            c_Ask: "Ask",
            strike: "Strike",
            p_Bid: "Bid",
            p_Ask: "Ask",
          },
          rows: eachExpiry((expiry, quotes) => [
            { expirygroup: dated(expiry, "MMMM D, YYYY"), expiryDate: null, c_Bid: null, c_Ask: null, strike: null },
            ...eachPair(
              (c, p) => ({
                expirygroup: "",
                expiryDate: dated(expiry, "MMM D"),
                c_Bid: `${c.bid}`,
                c_Ask: `${c.ask}`,
                strike: `${c.strike}.00`,
                p_Bid: `${p.bid}`,
                p_Ask: `${p.ask}`,
              }),
              quotes,
            ),
          ]).flat(),
        },
      },
    },
    { asOf: AS_OF },
  ),
  NSE: json(
    {
      records: { data: nseRows, timestamp: "03-Mar-2025 15:30:00", underlyingValue: 100 },
      filtered: { data: nseRows.slice(0, 7) },
    },
    { time: "2025-03-03 15:30" },
  ),
  "pandas, by columns": json(
    Object.fromEntries(
      ["expiry", "strike", "type", "bid", "ask"].map((name) => [
        name,
        { ...column((q) => (name === "expiry" ? Date.parse(q.expiry) : q[name])) },
      ]),
    ),
    { asOf: AS_OF },
  ),
  "a record a line": {
    file: each(({ expiry, strike, type, bid, ask }) =>
      JSON.stringify({ expiry, strike, type, bid, ask, asOf: AS_OF }),
    ).join("\n"),
  },
};
