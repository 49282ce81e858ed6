// The agent's trades, position and messages.
import { announce, config, grouped, orderInWords, say, shortDateOf, shownPrice, signed, timeOf } from "./display.js";
import { liveTable } from "./table.js";

/** Also announces each item that was not in the list before. */
function announcing(fill, inWords) {
  let known = null;
  return (items) => {
    const fresh = items.filter((item) => known && !known.has(item.id));
    if (fresh.length) announce(fresh.map(inWords).join(" "));
    known = new Set(items.map((item) => item.id));
    fill(items);
  };
}

export function ownTrades() {
  const fill = liveTable("own-trades", {
    key: (trade) => trade.id,
    cells: (trade) => ({
      ...trade,
      time: timeOf(trade.time),
      side: config.sides[trade.side],
      price: shownPrice(trade.price),
      quantity: grouped(trade.quantity),
      volume_mwh: grouped(trade.volume_mwh),
      origin: trade.cancelled ? say("cancelled") : config.origins[trade.origin],
    }),
    decorate: (row, { side }) => row.querySelector("[data-cell=side]").classList.add(side),
  });
  return announcing(fill, (trade) => say("traded", { order: orderInWords(trade) }));
}

export const positions = (onChoose) =>
  liveTable("positions", {
    key: (position) => position.product,
    cells: ({ product, today, overall }) => ({ product, today: signed(today), overall: signed(overall) }),
    actions: { choose: (position) => onChoose(position.product) },
  });

export function messages() {
  const fill = liveTable("messages", {
    key: (message) => message.id,
    cells: ({ time, text }) => ({ time: `${shortDateOf(time)} ${timeOf(time)}`, text }),
    decorate: (row, message) => (row.querySelector(".badge").hidden = !message.unread),
  });
  return announcing(fill, (message) => say("newMessage", message));
}
