// The order ticket: sends each order once, and says what became of it.
import { Refusal } from "./api.js";
import { byId, config, ignoreSecondClick, notify, say, setText } from "./display.js";
import { sendWithConsent } from "./notices.js";
import { ticketFields } from "./ticket_fields.js";

function newRef() {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return `web-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

const inWords = (order) => say(order.type === "market" ? "marketOrder" : "order", { ...order, side: config.sides[order.side] });

export function orderTicket(api, onSent) {
  const form = byId("ticket");
  if (!form) return { setContract() {}, pick() {} };
  const fields = ticketFields(form);
  const [button, outcome] = [byId("send"), byId("ticket-outcome")];
  let contract = null;
  let sending = false;
  // Kept until the market confirms the order, so that sending it again can never make a second one.
  let ref = newRef();
  let algorithmsAsked = false;

  async function offerAlgorithms() {
    algorithmsAsked = true;
    try {
      const { results } = await api.call("GET", form.dataset.algorithms);
      form.elements.algorithm.append(...results.map(({ code, name }) => new Option(`${name} (${code})`, code)));
      describe();
    } catch {
      // The screen's next refresh asks again.
      algorithmsAsked = false;
    }
  }

  function describe() {
    const { side, type } = fields.terms();
    button.disabled = sending || !contract;
    button.dataset.side = side;
    if (!contract) return;
    fields.fit(contract);
    setText(button, say(type === "market" ? `${side}AtMarket` : side, contract));
    // Only a warning: the phase shown lags if the worker is late, and the market then takes the order all the same.
    const takesOrders = ["AUC", "CON"].includes(contract.phase);
    notify(byId("ticket-phase"), "warning", takesOrders ? "" : say("noOrdersInPhase", config.phases[contract.phase]));
  }

  async function report(order, { id, status }) {
    const facts = { order: inWords(order), status: config.statuses[status] };
    const killed = status === "killed" && (await api.call("GET", `${config.urls.orders}${id}/`).catch(() => null));
    if (killed) notify(outcome, "warning", say("killed", { ...facts, filled: killed.filled }));
    else notify(outcome, "success", say("accepted", facts));
  }

  async function send() {
    const order = { ref, product: contract.product, ...fields.terms() };
    try {
      const receipt = await sendWithConsent(api, "POST", config.urls.orders, order, inWords(order));
      ref = newRef();
      fields.clear("quantity");
      await report(order, receipt);
    } catch (error) {
      if (!(error instanceof Refusal)) return notify(outcome, "warning", say("noAnswer"));
      if (error.code !== "ref_in_use") return notify(outcome, "error", error.message);
      ref = newRef();
      notify(outcome, "warning", say("earlierOrderArrived"));
    }
  }

  form.addEventListener("input", describe);
  form.addEventListener("change", describe);
  ignoreSecondClick(button);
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
      if (contract && summary?.product !== contract.product) fields.clear("price");
      contract = summary;
      if (contract?.algorithms && !algorithmsAsked) offerAlgorithms();
      describe();
    },
    pick(answer, line) {
      if (!contract) return;
      fields.pick(answer, line);
      describe();
    },
  };
}
