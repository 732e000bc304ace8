/**
 * The same made-up quotes as vendors' downloads lay them out. `asOf` and `options` are the facts that a layout lacks;
 * `quotes` is what it holds, if not all; `time` is its quote time, if not the close.
 */
import { gzipSync, strToU8 } from "fflate";
import { AS_OF } from "./quotes";
import {
  EXPIRIES,
  FIRST,
  QUOTES,
  dated,
  each,
  eachExpiry,
  eachPair,
  letter,
  lines,
  occ,
  only,
  titled,
  workbook,
} from "./writing";

const oldCboe = (q) => {
  const month = String.fromCharCode((q.type === "call" ? 64 : 76) + Number(dated(q.expiry, "M")));
  return `${dated(q.expiry, "YY MMM")} ${q.strike}.00 (XYZ${dated(q.expiry, "YYDD")}${month}${q.strike}-E)`;
};
const bloomberg = (q, root = "XYZ") => `${root} ${dated(q.expiry, "M/D/YY")} ${letter(q)}${q.strike}`;
const daysTo = (expiry) => (Date.parse(expiry) - Date.parse("2025-03-03")) / 86_400_000;
const omon = (q, root) => [
  q.strike,
  bloomberg(q, root),
  q.bid + (root ? 0.5 : 0),
  q.ask + (root ? 0.5 : 0),
  0,
  30.1,
  0,
];
const OMON = ["Strike", "Ticker", "Bid", "Ask", "Last", "IVM", "Volm"];

export const DOWNLOADS = {
  Cboe: {
    file: lines(
      "",
      "XYZ Corp,Last: 100.02,Change:  -0.4",
      '"Date: March 3, 2025 at 6:14 PM EST",Bid: 99.99,Ask: 100.03,Size: 1*7,"Volume: 46,753"',
      "Expiration Date,Calls,Last Sale,Net,Bid,Ask,Volume,IV,Strike,Puts,Last Sale,Net,Bid,Ask,Volume,IV",
      eachPair(
        (c, p) =>
          `${dated(c.expiry, "Fri MMM DD YYYY")},${occ(c)},1,0,${c.bid},${c.ask},3,0.3,${c.strike}.00,${occ(p)},1,0,${p.bid},${p.ask},0,0.3`,
      ),
    ),
  },
  "Cboe with prefixed names and no title": {
    asOf: AS_OF,
    file: lines(
      "Expiration Date,Calls,Calls Bid,Calls Ask,Strike,Puts,Puts Bid,Puts Ask",
      eachPair(
        (c, p) => `${dated(c.expiry, "DD-MM-YY")},${occ(c)},${c.bid},${c.ask},${c.strike},${occ(p)},${p.bid},${p.ask}`,
      ),
    ),
  },
  "Cboe before 2019": {
    time: "2025-03-03 13:48",
    file: lines(
      "XYZ (XYZ CORP),100.02,+0.24,",
      "Mar 03 2025 @ 14:03 ET,",
      "Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,",
      eachPair(
        (c, p) => `${oldCboe(c)},0.0,0.0,${c.bid},${c.ask},0,0,${oldCboe(p)},0.05,-0.10,${p.bid},${p.ask},10,15,`,
      ),
    ),
  },
  "Cboe in 2019": {
    time: "2025-03-03 13:48",
    file: lines(
      "XYZ (XYZ Corp),100.02,0.0001",
      "Mar 03 2025 @ 14:03 ET,Bid,100.01,Ask,100.03,Size,1x1,Vol,",
      "Expiration Date,Calls,Bid,Ask,Vol,IV,Strike,Puts,Bid,Ask,Vol,IV",
      eachPair(
        (c, p) =>
          `${dated(c.expiry, "MM/DD/YYYY")},${occ(c)},${c.bid},${c.ask},0,0.3,${c.strike}.000,${occ(p)},${p.bid},${p.ask},25,0.3`,
      ),
    ),
  },
  "Cboe's JSON, in gzip": {
    file: gzipSync(
      strToU8(
        JSON.stringify({
          timestamp: "2025-03-04 03:17:42",
          data: {
            options: each((q) => ({ option: occ(q), bid: q.bid, bid_size: 7, ask: q.ask, theo: q.price })),
            current_price: 100,
          },
        }),
      ),
      { mtime: 0 },
    ),
  },
  "Cboe DataShop": {
    time: "2025-03-03 15:45",
    file: lines(
      "underlying_symbol,quote_date,root,expiration,strike,option_type,close,trade_volume,bid_1545,ask_1545,bid_eod,ask_eod",
      each(
        (q) =>
          `XYZ,2025-03-03,XYZ,${q.expiry},${q.strike}.000,${letter(q)},0.0000,9,${q.bid},${q.ask},${q.bid + 1},${q.ask + 1}`,
      ),
    ),
  },
  OptionMetrics: {
    file: lines(
      "date,exdate,cp_flag,strike_price,best_bid,best_offer,exercise_style",
      each((q) => `20250303,${dated(q.expiry, "YYYYMMDD")},${letter(q)},${1000 * q.strike},${q.bid},${q.ask},A`),
    ),
  },
  yfinance: {
    file: lines(
      "contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,volume,impliedVolatility,inTheMoney,contractSize",
      each(
        (q) =>
          `${occ(q)},2025-03-03 ${q.strike === 100 ? 21 : 17}:00:00+00:00,${q.strike}.0,1.5,${q.bid},${q.ask},,0.3,True,REGULAR`,
      ),
    ),
  },
  "Yahoo's page, pasted": {
    quotes: FIRST,
    file: lines(
      ["call", "put"].map((type) => [
        `${titled({ type })}s`,
        "In The Money",
        "Contract Name\tLast Trade Date (EST)\tStrike\tLast Price\tBid\tAsk\tChange\t% Change\tVolume\tImplied Volatility",
        each(
          (q) => `${occ(q)}\t3/3/2025 4:00 PM\t${q.strike}\t1.5\t${q.bid}\t${q.ask}\t+0.10\t+1.2%\t-\t30.12%`,
          only(type, FIRST),
        ),
      ]),
    ),
  },
  "Bloomberg's monitor, with a second series": {
    file: workbook({
      Sheet1: [
        ["Calls", "", "", "", "", "", "", "Puts"],
        [...OMON, ...OMON],
        ...eachExpiry((expiry, quotes) =>
          [undefined, "XYZE"].flatMap((root) => [
            [`${dated(expiry, "D-MMM-YY")} (${daysTo(expiry)}d); CSize 100`],
            ...eachPair((c, p) => [...omon(c, root), ...omon(p, root)], quotes),
          ]),
        ).flat(),
      ],
    }),
  },
  "Bloomberg's tickers": {
    asOf: AS_OF,
    file: lines(
      "Security,PX_BID,PX_ASK,PX_LAST",
      each((q) => `${bloomberg(q, "XYZ US")} Equity,${q.bid},${q.ask},#N/A N/A`),
    ),
  },
  "a sheet an expiry": {
    asOf: AS_OF,
    file: workbook(
      Object.fromEntries(
        eachExpiry((expiry, quotes) => [
          dated(expiry, "DD MMM YYYY"),
          [["Strike", "Type", "Bid", "Ask"], ...each((q) => [q.strike, q.type, q.bid, q.ask], quotes)],
        ]),
      ),
    ),
  },
  thinkorswim: {
    file: lines(
      "\ufeffStock quote and option quote for XYZ on 3/4/25 07:31:41",
      ["", "UNDERLYING", "LAST,LX,Net Chng,BID,BX,ASK,AX,Size,Volume", '100.02,Q,0,100.00,Q,100.10,P,9 x 5,"668,709"'],
      eachExpiry((expiry, quotes) => [
        "",
        `${dated(expiry, "D MMM YY").toUpperCase()}  (${daysTo(expiry) - 1})  100 (Weeklys)`,
        ",,Volume,BID,BX,ASK,AX,Exp,Strike,BID,BX,ASK,AX,Volume,,",
        eachPair(
          (c, p) =>
            `,,<empty>,${c.bid},C,${c.ask},P,${dated(expiry, "D MMM YY")},${c.strike},${p.bid},P,${p.ask},C,0,,`,
          quotes,
        ),
      ]),
    ),
  },
  Barchart: {
    quotes: FIRST,
    options: `expiry=${EXPIRIES[0]}`,
    file: lines(
      'Strike,Moneyness,Bid,Midpoint,Ask,Last,Volume,"Open Int","Volume Open Interest Ratio",IV,Type,"Last Trade"',
      each((q) => `${q.strike}.00,+1.15%,${q.bid},${q.price},${q.ask},1.5,47,189,20.53%,${titled(q)},03/03/25`, FIRST),
      '"Downloaded from Barchart.com as of 03-03-2025 06:10pm CST"',
    ),
  },
  "Barchart's futures": {
    quotes: FIRST,
    asOf: AS_OF,
    options: `expiry=${EXPIRIES[0]}`,
    file: lines(
      "Strike,Open,High,Low,Last,Change,Bid,Ask,Volume,Open Int,Premium,Time",
      each((q) => `${q.strike}.00${letter(q)},0,1,1,1,0,${q.bid},${q.ask},,89,30,13:05 CT`, FIRST),
    ),
  },
  "NSE's chain": {
    quotes: FIRST,
    asOf: "2025-03-03 15:30",
    options: `expiry=${EXPIRIES[0]}`,
    file: lines(
      "CALLS,,PUTS",
      ",OI,CHNG IN OI,IV,LTP,BID QTY,BID,ASK,ASK QTY,STRIKE,BID QTY,BID,ASK,ASK QTY,LTP,IV,CHNG IN OI,OI,",
      eachPair(
        (c, p) =>
          `,"1,07,458",-,-,1.5,780,${c.bid},${c.ask},780,${c.strike}.00,"81,055",${p.bid},${p.ask},65,-,42.6,"-4,665",5,`,
        FIRST,
      ),
    ),
  },
  "NSE's daily file": {
    single: true,
    time: "2025-03-03 15:30",
    file: lines(
      "INSTRUMENT,SYMBOL,EXPIRY_DT,STRIKE_PR,OPTION_TYP,OPEN,HIGH,LOW,CLOSE,SETTLE_PR,CONTRACTS,CHG_IN_OI,TIMESTAMP,",
      "FUTIDX,NIFTY,25-Apr-2025,0,XX,100,101,99,100.5,100.5,900,5,03-MAR-2025,",
      each(
        (q) =>
          `OPTIDX,NIFTY,${dated(q.expiry, "DD-MMM-YYYY")},${q.strike},${letter(q)}E,0,0,0,7,${q.bid},0,0,03-MAR-2025,`,
      ),
    ),
  },
  "NSE's daily file with ISO names": {
    single: true,
    time: "2025-03-03 15:30",
    file: lines(
      "TradDt,BizDt,Sgmt,TckrSymb,XpryDt,FininstrmActlXpryDt,StrkPric,OptnTp,OpnPric,ClsPric,UndrlygPric,SttlmPric,TtlTradgVol",
      each((q) => `2025-03-03,2025-03-03,FO,XYZ,${q.expiry},${q.expiry},${q.strike},${letter(q)}E,0,7,100,${q.bid},5`),
    ),
  },
  "Nasdaq's page, with no year in its rows": {
    asOf: AS_OF,
    file: lines(
      "\tCalls\t\t\t\t\tPuts",
      "Exp. Date\tLast\tBid\tAsk\tOpen Int.\tStrike\tLast\tBid\tAsk\tOpen Int.",
      eachExpiry((expiry, quotes) => [
        dated(expiry, "MMMM D, YYYY"),
        eachPair(
          (c, p) => `${dated(expiry, "MMM D")}\t--\t${c.bid}\t${c.ask}\t5\t${c.strike}.00\t--\t${p.bid}\t${p.ask}\t--`,
          quotes,
        ),
      ]),
    ),
  },
  OptionsDX: {
    file: lines(
      "[QUOTE_UNIXTIME], [QUOTE_READTIME], [QUOTE_DATE], [QUOTE_TIME_HOURS], [UNDERLYING_LAST], [EXPIRE_DATE], [DTE], [C_IV], [C_SIZE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK], [STRIKE_DISTANCE]",
      eachPair(
        (c, p) =>
          `1741035600, 2025-03-03 16:00, 2025-03-03, 16.000000, 100.0, ${c.expiry}, ${daysTo(c.expiry)}.04, 0.3, 1 x 2, ${c.bid}, ${c.ask}, ${c.strike}.0, ${p.bid}, ${p.ask}, 5`,
      ),
    ),
  },
  ORATS: {
    file: lines(
      "ticker,stkPx,expirDate,yte,strike,cVolu,cOi,pVolu,pOi,cBidPx,cValue,cAskPx,pBidPx,pValue,pAskPx,cBidIv,cAskIv,iRate,trade_date",
      eachPair(
        (c, p) =>
          `XYZ,100,${dated(c.expiry, "M/D/YYYY")},0.1,${c.strike},0,1,0,1,${c.bid},1,${c.ask},${p.bid},1,${p.ask},0.3,0.31,0.04,3/3/2025`,
      ),
    ),
  },
  IVolatility: {
    file: lines(
      "symbol,exchange,date,adjusted close,option symbol,expiration,strike,call/put,style,ask,bid,volume,unadjusted",
      each(
        (q) =>
          `XYZ,NYSE,03/03/25,100,${occ(q, "XYZ   ")},${dated(q.expiry, "MM/DD/YY")},${q.strike},${letter(q)},A,${q.ask},${q.bid},0,100`,
      ),
    ),
  },
  "Interactive Brokers": {
    file: lines(
      ",symbol,lastTradeDateOrContractMonth,strike,right,time,bid,ask,undPrice",
      QUOTES.map(
        (q, at) =>
          `${at},XYZ,${dated(q.expiry, "YYYYMMDD")},${q.strike}.0,${letter(q)},2025-03-03 21:00:00.123456+00:00,${q.bid},${q.ask},100.0`,
      ),
    ),
  },
  ThetaData: {
    time: "2025-03-03 15:30",
    file: lines(
      "root,expiration,strike,right,ms_of_day,bid_size,bid_exchange,bid,ask_size,ask_exchange,ask,date",
      each(
        (q) =>
          `XYZ,${dated(q.expiry, "YYYYMMDD")},${1000 * q.strike},${letter(q)},55800000,5,1,${q.bid},5,1,${q.ask},20250303`,
      ),
    ),
  },
  Databento: {
    file: lines(
      "ts_recv,ts_event,rtype,instrument_id,side,price,size,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00,symbol",
      each((q) => `2025-03-03T21:00:00.000000000Z,,193,77,N,,0,${q.bid},${q.ask},1,1,${occ(q, "XYZ   ")}`),
    ),
  },
  "CME's settlements": {
    single: true,
    quotes: FIRST,
    asOf: AS_OF,
    options: `expiry=${EXPIRIES[0]}`,
    file: lines(
      "Estimated Volume,Prior Day OI,High,Low,Open,Last,Settle,Change,Strike,Change,Settle,Last,Open,Low,High",
      eachPair((c, p) => `0,12,1.20B,1.10A,-,-,${c.bid},+.05,${c.strike}.0,UNCH,${p.bid},-,-,-,-`, FIRST),
    ),
  },
};
