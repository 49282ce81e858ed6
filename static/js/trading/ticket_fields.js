// The ticket's fields: those that the type needs, with the choices that the contract and its phase allow.
import { byId, config, decimalsOf, isPrice, say, setText, shownPrice, typedPrice } from "./display.js";

// A choice that the market stops allowing is marked, never changed: that would send an order which nobody asked for.
function offer(select, offered, suits) {
  const isAllowed = (name) => offered.includes(name) && suits(name);
  for (const option of select.options) {
    option.disabled = !isAllowed(option.value);
    option.hidden = !offered.includes(option.value);
  }
  const problem = isAllowed(select.value) ? "" : say("notAllowedNow");
  select.setCustomValidity(problem);
  const note = byId(`${select.id}-problem`);
  setText(note, problem);
  note.hidden = !problem;
}

function use(input, needed) {
  input.disabled = !needed;
  input.closest(".field").hidden = !needed;
}

export function ticketFields(form) {
  const { side, type, quantity, price, peak, step, validity, portfolio, algorithm } = form.elements;
  const { min_quantity: minimum, last_day: lastDay } = form.elements;
  // The book's id of the all-or-none order that the ticket takes directly.
  let target = null;

  function dropTarget() {
    if (target) type.value = "limit";
    target = null;
  }

  for (const name of ["input", "change"]) {
    type.addEventListener(name, () => {
      target = null;
      if (type.value !== "limit") validity.value = "session";
    });
  }
  // On other terms it is an ordinary fill or kill.
  for (const input of [...side, quantity, price]) input.addEventListener("input", () => (target = null));

  return {
    fit(contract) {
      const inAuction = contract.phase === "AUC";
      offer(type, contract.order_types, (name) => name === "limit" || !inAuction);
      offer(validity, contract.validities, (name) => {
        const suitsType = name === "session" || type.value === "limit";
        return suitsType && (name !== "auction" || inAuction);
      });
      use(price, type.value !== "market");
      for (const input of [peak, step]) use(input, type.value === "iceberg");
      use(minimum, type.value === "minvol");
      use(lastDay, validity.value === "date");
      use(algorithm, Boolean(contract.algorithms) && algorithm.options.length > 1);
      if (contract.unit) for (const label of form.querySelectorAll("[data-unit]")) setText(label, contract.unit);
      setText(byId("type-help"), target ? say("selected") : config.typeHelp[type.value]);
      setText(byId("ticket-tick"), say("tick", { tick: shownPrice(contract.tick) }));
      price.setCustomValidity(!price.value || isPrice(typedPrice(price)) ? "" : say("notAPrice", { example: shownPrice("30.15") }));
    },
    terms: () => ({
      side: side.value,
      type: type.value,
      quantity: quantity.validity.valid ? Number(quantity.value) : 0,
      price: price.disabled ? null : typedPrice(price),
      peak: peak.disabled ? null : Number(peak.value),
      step: step.disabled ? null : typedPrice(step),
      min_quantity: minimum.disabled ? null : Number(minimum.value),
      validity: lastDay.disabled ? validity.value : lastDay.value,
      algorithm: algorithm.disabled ? null : algorithm.value,
      portfolio: portfolio?.value,
      target,
    }),
    pick(answer, line) {
      dropTarget();
      // The price that was clicked must bind the order.
      if (type.value === "market") type.value = "limit";
      [side.value, price.value, quantity.value] = [answer, shownPrice(line.price), line.quantity ?? ""];
      if (line.all_or_none && !line.own) [target, type.value, validity.value] = [line.id, "fok", "session"];
      quantity.focus();
      quantity.select();
    },
    /** Turns to a side. An empty price becomes the best one that this side can trade with. */
    start(answer, best) {
      dropTarget();
      side.value = answer;
      price.value ||= shownPrice(best) ?? "";
      quantity.focus();
      quantity.select();
    },
    nudgePrice(ticks, contract) {
      const from = isPrice(typedPrice(price)) ? typedPrice(price) : (contract.last_price ?? contract.bid ?? contract.ask);
      if (from === undefined) return;
      target = null;
      price.value = shownPrice(((Math.round(from / contract.tick) + ticks) * contract.tick).toFixed(decimalsOf(contract.tick)));
    },
    clear(name) {
      dropTarget();
      form.elements[name].value = "";
    },
  };
}
