// Single keys. None of them sends or withdraws anything, and they can be switched off.
import { byId } from "./display.js";

const STORED_AS = "trading-shortcuts";
// No letter belongs in a quantity or a price, so the keys work there too.
const TAKES_LETTERS = "dialog *, select, textarea, input:not(#quantity, #price, [type=radio], [type=checkbox])";

export function listenForShortcuts(ticket) {
  const enabled = byId("shortcuts");
  const actions = {
    "/": () => (byId("find").focus(), byId("find").select()),
    b: () => ticket.start("buy"),
    s: () => ticket.start("sell"),
    o: () => (byId("open-orders").querySelector("tbody button") ?? byId("orders-rows")).focus(),
    x: () => byId("cancel-all-open")?.click(),
  };
  enabled.checked = localStorage.getItem(STORED_AS) !== "off";
  enabled.addEventListener("change", () => localStorage.setItem(STORED_AS, enabled.checked ? "on" : "off"));
  document.addEventListener("keydown", (event) => {
    const action = actions[event.key?.toLowerCase()];
    if (!action || !enabled.checked || event.ctrlKey || event.metaKey || event.altKey || event.target.matches(TAKES_LETTERS)) return;
    event.preventDefault();
    action();
  });
}
