// The order ticket: sends each order once, and says what became of it.
import { call, explain, Refusal } from "./api.js";
import { byId, config, ignoreSecondClick, notify, orderInWords, say, setText } from "./display.js";
import { showEstimate } from "./estimate.js";
import { sendWithConsent } from "./notices.js";
import { ticketFields } from "./ticket_fields.js";

function newRef() {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  return `web-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export function orderTicket(onSent) {
  const form = byId("ticket");
  if (!form) return { setContract() {}, setConnected() {}, pick() {}, start() {} };
  const fields = ticketFields(form);
  const [button, outcome] = [byId("send"), byId("ticket-outcome")];
  let contract = null;
  let book = null;
  let connected = true;
  let sending = false;
  // Kept until the market confirms the order, so that sending it again can never make a second one.
  let ref = newRef();
  let algorithmsAsked = false;

  async function offerAlgorithms() {
    algorithmsAsked = true;
    try {
      const { results } = await call("GET", form.dataset.algorithms);
      form.elements.algorithm.append(...results.map(({ code, name }) => new Option(`${name} (${code})`, code)));
      describe();
    } catch {
      // The screen's next refresh asks again.
      algorithmsAsked = false;
    }
  }

  function describe() {
    const { side, type } = fields.terms();
    // Not `disabled` while sending, which would take the focus away.
    button.disabled = !contract || !connected;
    button.ariaBusy = sending;
    button.dataset.side = side;
    if (!contract) return;
    fields.fit(contract);
    showEstimate(fields.terms(), contract, book);
    setText(button, say(type === "market" ? `${side}AtMarket` : side, contract));
    // Only a warning: the phase shown lags if the worker is late, and the market then takes the order all the same.
    const takesOrders = ["AUC", "CON"].includes(contract.phase);
    notify(byId("ticket-phase"), "warning", takesOrders ? "" : say("noOrdersInPhase", config.phases[contract.phase]));
  }

  async function report(order, { id, status }) {
    const facts = { order: orderInWords(order), status: config.statuses[status] };
    const killed = status === "killed" && (await call("GET", `${config.urls.orders}${id}/`).catch(() => null));
    if (killed) notify(outcome, "warning", say("killed", { ...facts, filled: killed.filled }));
    else notify(outcome, "success", say("accepted", facts));
  }

  function refuse(refusal) {
    notify(outcome, "error", explain(refusal));
    const field = form.elements[config.advice[refusal.code]?.field];
    field?.setAttribute("aria-invalid", "true");
    field?.focus();
  }

  function unmark() {
    for (const field of form.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
  }

  async function send() {
    const order = { ref, product: contract.product, ...fields.terms() };
    try {
      const receipt = await sendWithConsent("POST", config.urls.orders, order, orderInWords(order));
      ref = newRef();
      fields.clear("quantity");
      await report(order, receipt);
    } catch (error) {
      if (!(error instanceof Refusal)) return notify(outcome, "warning", say("noAnswer"));
      if (error.code !== "ref_in_use") return refuse(error);
      ref = newRef();
      notify(outcome, "warning", say("earlierOrderArrived"));
    }
  }

  form.addEventListener("input", describe);
  form.addEventListener("input", unmark);
  form.addEventListener("change", describe);
  form.addEventListener("keydown", (event) => {
    const ticks = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === "Escape") {
      for (const name of ["quantity", "price"]) fields.clear(name);
      notify(outcome, "", "");
    } else if (ticks && contract && event.target === form.elements.price) {
      event.preventDefault();
      fields.nudgePrice(event.shiftKey ? 10 * ticks : ticks, contract);
    } else return;
    unmark();
    describe();
  });
  ignoreSecondClick(button);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (sending || button.disabled) return;
    sending = true;
    unmark();
    notify(outcome, "", "");
    describe();
    await send();
    sending = false;
    describe();
    onSent();
  });

  return {
    setContract(summary, depth) {
      // One contract's price is a mistake in another.
      if (contract && summary?.product !== contract.product) fields.clear("price");
      [contract, book] = [summary, depth];
      if (contract?.algorithms && !algorithmsAsked) offerAlgorithms();
      describe();
    },
    setConnected(state) {
      connected = state;
      describe();
    },
    start(side) {
      if (!contract) return;
      fields.start(side, side === "buy" ? contract.ask : contract.bid);
      describe();
    },
    pick(answer, line) {
      if (!contract || !connected) return;
      unmark();
      fields.pick(answer, line);
      describe();
    },
  };
}
