// The agent's open orders, which it can modify and withdraw, and its trades.
import { Refusal } from "./api.js";
import { byId, config, grouped, liveTable, notify, say, setText, timeOf, typedPrice } from "./display.js";

const reasonFor = (error) => (error instanceof Refusal ? error.message : say("noAnswerToChange"));
const colourSide = (row, { side }) => row.querySelector("[data-cell=side]").classList.add(side);
const urlOf = (order) => `${config.urls.orders}${order.id}/`;

function modifyDialog(api, onChanged) {
  const dialog = byId("modify");
  const form = dialog.querySelector("form");
  const { quantity, price } = form.elements;
  let order;

  byId("modify-close").addEventListener("click", () => dialog.close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    // Only what was edited: the old quantity, sent again, would put back what has traded meanwhile.
    const change = {};
    if (Number(quantity.value) !== order.quantity) change.quantity = Number(quantity.value);
    if (typedPrice(price) !== order.price) change.price = typedPrice(price);
    if (!Object.keys(change).length) return dialog.close();
    byId("modify-send").disabled = true;
    try {
      await api.call("PATCH", urlOf(order), change);
      dialog.close();
      onChanged(say("modified", order));
    } catch (error) {
      notify(byId("modify-outcome"), "error", reasonFor(error));
    }
    byId("modify-send").disabled = false;
  });

  return (chosen) => {
    order = chosen;
    [quantity.value, price.value] = [order.quantity, order.price];
    setText(byId("modify-subject"), `${config.sides[order.side]} ${order.product}`);
    notify(byId("modify-outcome"), "", "");
    dialog.showModal();
  };
}

export function openOrders(api, refresh) {
  function report(text, level = "success") {
    notify(byId("orders-outcome"), level, text);
    refresh();
  }

  async function withdraw(order) {
    try {
      report(say("withdrawn", await api.call("DELETE", urlOf(order))));
    } catch (error) {
      report(reasonFor(error), "error");
    }
  }

  return liveTable("open-orders", {
    key: (order) => order.id,
    cells: (order) => ({ ...order, side: config.sides[order.side], validity: config.validities[order.validity] }),
    decorate: colourSide,
    actions: { modify: modifyDialog(api, report), withdraw },
  });
}

export function ownTrades() {
  return liveTable("own-trades", {
    key: (trade) => trade.id,
    cells: (trade) => ({
      ...trade,
      time: timeOf(trade.time),
      side: config.sides[trade.side],
      volume_mwh: grouped(trade.volume_mwh),
      origin: trade.cancelled_at ? say("cancelled") : config.origins[trade.origin],
    }),
    decorate: colourSide,
  });
}
