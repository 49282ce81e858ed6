// What the ticket's order comes to if all of it trades: MWh, value and fee.
import { byId, euros, grouped, isPrice, say, setText } from "./display.js";

// In whole millionths of a euro, so that a half cent is rounded as an invoice rounds it.
const millionths = (amount) => Math.round(amount * 1e6);
const inEuros = (micro) => euros((Math.sign(micro) * Math.round(Math.abs(micro) / 1e4)) / 100);

/** Price times quantity of what a market order would take from the orders on show, or null if they are too few. */
function sweep(lines, quantity) {
  let [left, total] = [quantity, 0];
  for (const line of lines) {
    if (line.own || (line.all_or_none && line.quantity > left)) continue;
    const taken = Math.min(left, line.tradable);
    total += taken * millionths(line.price);
    left -= taken;
  }
  return left ? null : total;
}

function valueOf({ side, type, quantity, price }, contract, book) {
  const atMarket = type === "market";
  const total = atMarket ? sweep(side === "buy" ? book.sells : book.buys, quantity) : isPrice(price) ? quantity * millionths(price) : null;
  if (total === null) return "–";
  let amount = inEuros(total * contract.unit_mwh);
  if (contract.is_spread) amount = say("spreadValue", { amount });
  return atMarket ? say("aboutAmount", { amount }) : amount;
}

function feeOf(volume, { fee_per_mwh: rate }) {
  if (rate === null) return say("noFee");
  return volume ? inEuros(volume * millionths(rate)) : say("feeRate", { rate: grouped(Number(rate)) });
}

export function showEstimate(terms, contract, book) {
  const volume = Math.max(terms.quantity, 0) * contract.unit_mwh;
  setText(byId("ticket-volume"), volume ? `${grouped(volume)} MWh` : "–");
  setText(byId("ticket-value"), volume ? valueOf(terms, contract, book) : "–");
  setText(byId("ticket-fee"), feeOf(volume, contract));
}
