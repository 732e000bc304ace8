/** The same made-up quotes as people type them. The fields are those of `DOWNLOADS`. */
import { AS_OF } from "./quotes";
import { EXPIRIES, FIRST, QUOTES, dated, each, eachExpiry, eachPair, letter, lines, only, titled } from "./writing";

const typed = (...parts) => ({ file: lines(...parts), asOf: AS_OF });
const comma = (number) => String(number).replace(".", ",");
const described = (write) =>
  typed(
    "Description,Bid,Ask",
    each((q) => `"${write(q)}",${q.bid},${q.ask}`),
  );
const translated = (header, call, put) =>
  typed(
    header,
    each(
      (q) =>
        `${dated(q.expiry, "DD.MM.YYYY")};${q.strike};${q.type === "call" ? call : put};${comma(q.bid)};${comma(q.ask)}`,
    ),
  );

export const TYPED = {
  "facts above the table": {
    quotes: FIRST,
    file: lines(
      ["Underlying:,XYZ", "Valuation date:,3 March 2025", "Expiry:,25 April 2025", "Spot:,100", "Rate:,4%", ""],
      "Strike,Call Bid,Call Ask,Put Bid,Put Ask",
      eachPair((c, p) => `${c.strike},${c.bid},${c.ask},${p.bid},${p.ask}`, FIRST),
    ),
  },
  "one price for calls and one for puts": {
    ...typed(
      "Maturity,K,Call,Put",
      eachPair((c, p) => `${c.expiry},${c.strike},${c.bid},${p.bid}`),
    ),
    single: true,
  },
  "prices headed C and P": {
    ...typed(
      "Expiry,K,C,P",
      eachPair((c, p) => `${c.expiry},${c.strike},${c.bid},${p.bid}`),
    ),
    single: true,
  },
  "a header of two rows, puts first": typed(
    "Expiry,Strike,Puts,,Calls,",
    ",,Bid,Ask,Bid,Ask",
    eachPair((c, p) => `${c.expiry},${c.strike},${p.bid},${p.ask},${c.bid},${c.ask}`),
  ),
  "a header of two rows, sides under the quotes": typed(
    ",,bid,bid,ask,ask",
    "expiry,strike,call,put,call,put",
    eachPair((c, p) => `${c.expiry},${c.strike},${c.bid},${p.bid},${c.ask},${p.ask}`),
  ),
  "pandas' merge": typed(
    "expiration,strike,bid_x,ask_x,bid_y,ask_y",
    eachPair((c, p) => `${c.expiry},${c.strike},${c.bid},${c.ask},${p.bid},${p.ask}`),
  ),
  "bid and ask in one cell": typed(
    "Expiry,Strike,Type,Bid / Ask",
    each((q) => `${q.expiry},${q.strike},${q.type},${q.bid} / ${q.ask}`),
  ),
  "a market for each side in one cell": typed(
    "Expiry,Calls,Strike,Puts",
    eachPair((c, p) => `${c.expiry},${c.bid}-${c.ask},${c.strike},${p.bid}-${p.ask}`),
  ),
  "an expiry in a merged cell": typed(
    "Expiry,Strike,Type,Bid,Ask",
    eachExpiry((expiry, quotes) =>
      quotes.map((q, at) => `${at ? "" : expiry},${q.strike},${q.type},${q.bid},${q.ask}`),
    ),
  ),
  "a strike in a merged cell": typed(
    "Expiry,Strike,Type,Bid,Ask",
    each((q) => `${q.expiry},${q.type === "put" ? "" : q.strike},${q.type},${q.bid},${q.ask}`),
  ),
  "calls above puts": typed(
    eachExpiry((expiry, quotes) =>
      ["call", "put"].map((type) => [
        `${titled({ type })}s for ${dated(expiry, "MMMM D YYYY")}`,
        "Strike,Bid,Ask",
        each((q) => `${q.strike},${q.bid},${q.ask}`, only(type, quotes)),
        "",
      ]),
    ),
  ),
  "expiries side by side": typed(
    `,,${EXPIRIES[0]},,${EXPIRIES[1]},`,
    "Strike,Type,Bid,Ask,Bid,Ask",
    FIRST.map(
      (q, at) =>
        `${q.strike},${q.type},${q.bid},${q.ask},${QUOTES[FIRST.length + at].bid},${QUOTES[FIRST.length + at].ask}`,
    ),
  ),
  "units in the names, and currency signs": typed(
    "Expiry Date (UTC),Strike ($),Call/Put,Bid ($),Offer ($)",
    each((q) => `${q.expiry},$${q.strike}.00,${titled(q)},$${q.bid},$${q.ask}`),
  ),
  "a flag for calls": typed(
    "expiry,strike,is_call,bid,ask",
    each((q) => `${q.expiry},${q.strike},${q.type === "call" ? "True" : "False"},${q.bid},${q.ask}`),
  ),
  "a sign for the type": typed(
    "expiry,strike,cp,bid,ask",
    each((q) => `${q.expiry},${q.strike},${q.type === "call" ? 1 : -1},${q.bid},${q.ask}`),
  ),
  "no header": typed(each((q) => `${q.expiry},${q.strike},${letter(q)},${q.bid},${q.ask}`)),
  "columns aligned with spaces": typed(
    "    Expiry  Strike  Type     Bid     Ask",
    each((q) => [q.expiry, q.strike, q.type, q.bid, q.ask].map((cell) => String(cell).padStart(7)).join(" ")),
  ),
  "a Markdown table": typed(
    "| Expiry | Strike | Type | Bid | Ask |",
    "|---|--:|---|---|---|",
    each((q) => `| ${q.expiry} | ${q.strike} | ${q.type} | ${q.bid} | ${q.ask} |`),
  ),
  "XYZ Apr 25 2025 100 Call": described((q) => `XYZ ${dated(q.expiry, "MMM D YYYY")} ${q.strike} ${titled(q)}`),
  "XYZ Apr 25 '25 $100 Call": described((q) => `XYZ ${dated(q.expiry, "MMM D 'YY")} $${q.strike} ${titled(q)}`),
  "XYZ 04/25/2025 100.00 C": described((q) => `XYZ ${dated(q.expiry, "MM/DD/YYYY")} ${q.strike}.00 ${letter(q)}`),
  "XYZ 25APR25 100 C": described((q) => `XYZ ${dated(q.expiry, "DDMMMYY").toUpperCase()} ${q.strike} ${letter(q)}`),
  XYZ_042525C100: described((q) => `XYZ_${dated(q.expiry, "MMDDYY")}${letter(q)}${q.strike}`),
  "US.XYZ250425C100000": described((q) => `US.XYZ${dated(q.expiry, "YYMMDD")}${letter(q)}${1000 * q.strike}`),
  "XYZ 100 25 APR 25 100 CALL": described((q) => `XYZ 100 ${dated(q.expiry, "D MMM YY")} ${q.strike} ${q.type}`),
  "XYZ 4/25/2025 Call $100.00": described((q) => `XYZ ${dated(q.expiry, "M/D/YYYY")} ${titled(q)} $${q.strike}.00`),
  German: translated("Verfallstag;Ausübungspreis;Typ;Geldkurs;Briefkurs", "Call", "Put"),
  French: translated("Échéance;Prix d'exercice;Type;Achat;Vente", "Call", "Put"),
  Spanish: translated("Vencimiento;Precio de ejercicio;Tipo;Compra;Venta", "Call", "Put"),
  Chinese: translated("到期日;行权价;类型;买价;卖价", "认购", "认沽"),
};
