// The agent's open orders, which it can modify and withdraw.
import { call, explain, Refusal } from "./api.js";
import { byId, config, grouped, ignoreSecondClick, notify, orderInWords, say, setText, shownPrice, typedPrice } from "./display.js";
import { sendWithConsent } from "./notices.js";
import { liveTable } from "./table.js";

const reasonFor = (error) => (error instanceof Refusal ? explain(error) : say("noAnswerToChange"));
const productsOf = (orders) => [...new Set(orders.map((order) => order.product))].sort();
const urlOf = (order) => `${config.urls.orders}${order.id}/`;

// Only a simple order chooses its validity, so one column holds both.
function termsOf(order) {
  if (order.type === "limit") return config.validities[order.validity] ?? say("goodTill", order);
  return order.type === "iceberg" ? say("iceberg", order) : config.types[order.type];
}

function modifyDialog(onChanged) {
  const dialog = byId("modify");
  const form = dialog.querySelector("form");
  const { quantity, price, peak, step } = form.elements;
  let order;

  ignoreSecondClick(byId("modify-send"));
  byId("modify-close").addEventListener("click", () => dialog.close());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    // Only what was edited: the old quantity, sent again, would put back what has traded meanwhile.
    const change = {};
    if (Number(quantity.value) !== order.quantity) change.quantity = Number(quantity.value);
    if (typedPrice(price) !== order.price) change.price = typedPrice(price);
    if (order.type === "iceberg") {
      if (Number(peak.value) !== order.peak) change.peak = Number(peak.value);
      if (Number(typedPrice(step)) !== Number(order.step)) change.step = typedPrice(step) || "0";
    }
    if (!Object.keys(change).length) return dialog.close();
    byId("modify-send").disabled = true;
    try {
      await sendWithConsent("PATCH", urlOf(order), change, orderInWords({ ...order, ...change }));
      dialog.close();
      onChanged(say("modified", order));
    } catch (error) {
      notify(byId("modify-outcome"), "error", reasonFor(error));
    }
    byId("modify-send").disabled = false;
  });

  return (chosen) => {
    order = chosen;
    [quantity.value, price.value, peak.value, step.value] = [order.quantity, shownPrice(order.price), order.peak, shownPrice(order.step) ?? ""];
    byId("modify-iceberg").hidden = peak.disabled = order.type !== "iceberg";
    setText(byId("modify-subject"), `${config.sides[order.side]} ${order.product}`);
    notify(byId("modify-outcome"), "", "");
    dialog.showModal();
  };
}

/** Returns a function that is told the open orders. */
function cancelAllDialog(report) {
  const [opener, dialog] = [byId("cancel-all-open"), byId("cancel-all")];
  if (!opener) return () => {};
  const { product, side } = dialog.querySelector("form").elements;
  let products = [];

  ignoreSecondClick(byId("cancel-all-send"));
  opener.addEventListener("click", () => {
    product.replaceChildren(product.options[0], ...products.map((code) => new Option(code)));
    product.value = side.value = dialog.returnValue = "";
    dialog.showModal();
  });
  dialog.addEventListener("close", async () => {
    if (dialog.returnValue !== "cancel") return;
    try {
      const { cancelled, still_open: left } = await call("POST", config.urls.cancel_all, { product: product.value, side: side.value });
      const done = say("cancelledAll", { count: cancelled.length });
      if (!left.length) return report(done);
      report(`${done} ${say("stillOpen", { count: left.length, products: productsOf(left).join(", ") })} ${left[0].detail}`, "warning");
    } catch (error) {
      report(reasonFor(error), "error");
    }
  });

  return (orders) => (products = productsOf(orders));
}

export function openOrders(refresh, onChoose) {
  function report(text, level = "success") {
    notify(byId("orders-outcome"), level, text);
    refresh();
  }

  async function withdraw(order) {
    try {
      report(say("withdrawn", await call("DELETE", urlOf(order))));
    } catch (error) {
      report(reasonFor(error), "error");
    }
  }

  const offerCancelAll = cancelAllDialog(report);
  const fill = liveTable("open-orders", {
    key: (order) => order.id,
    cells: (order) => ({
      ...order,
      side: config.sides[order.side],
      price: shownPrice(order.price),
      quantity: grouped(order.quantity),
      filled: grouped(order.filled),
      terms: [termsOf(order), order.algorithm].filter(Boolean).join(" · "),
      numbers: [order.id, order.case_number, order.priority_number ?? "–"].join(" · "),
    }),
    decorate(row, order) {
      row.querySelector("[data-cell=side]").classList.add(order.side);
      for (const button of row.querySelectorAll("button")) button.ariaLabel = say(`${button.dataset.action}Order`, { order: orderInWords(order) });
    },
    actions: { modify: modifyDialog(report), withdraw, choose: (order) => onChoose(order.product) },
  });
  return (orders) => {
    fill(orders);
    offerCancelAll(orders);
  };
}
