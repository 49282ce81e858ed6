// The order ticket.
import { Refusal } from "./api.js";
import { byId, config, grouped, notify, say, setText, typedPrice } from "./display.js";

function newRef() {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return `web-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export function orderTicket(api, onSent) {
  const form = byId("ticket");
  if (!form) return { setContract() {}, pick() {} };
  const { side, quantity, price, validity, portfolio } = form.elements;
  const [button, outcome] = [byId("send"), byId("ticket-outcome")];
  let contract = null;
  let sending = false;
  // Kept until the market confirms the order, so that sending it again can never make a second one.
  let ref = newRef();

  function describe() {
    button.disabled = sending || !contract;
    button.dataset.side = side.value;
    if (!contract) return;
    setText(button, say(side.value, contract));
    setText(byId("ticket-volume"), say("ticketVolume", { volume: grouped(quantity.value * contract.unit_mwh), tick: contract.tick }));
  }

  async function send() {
    const order = {
      ref,
      product: contract.product,
      side: side.value,
      quantity: Number(quantity.value),
      price: typedPrice(price),
      validity: validity.value,
      portfolio: portfolio?.value,
    };
    try {
      const receipt = await api.call("POST", config.urls.orders, order);
      ref = newRef();
      quantity.value = "";
      notify(outcome, "success", say("accepted", { ...order, side: config.sides[order.side], status: config.statuses[receipt.status] }));
    } catch (error) {
      if (!(error instanceof Refusal)) return notify(outcome, "warning", say("noAnswer"));
      if (error.code !== "ref_in_use") return notify(outcome, "error", error.message);
      ref = newRef();
      notify(outcome, "warning", say("earlierOrderArrived"));
    }
  }

  form.addEventListener("input", describe);
  button.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (sending || !contract) return;
    sending = true;
    notify(outcome, "", "");
    describe();
    await send();
    sending = false;
    describe();
    onSent();
  });

  return {
    setContract(summary) {
      // One contract's price is a mistake in another.
      if (contract && summary?.product !== contract.product) price.value = "";
      contract = summary;
      describe();
    },
    pick(answer, line) {
      [side.value, price.value, quantity.value] = [answer, line.price, line.quantity];
      describe();
      quantity.focus();
    },
  };
}
