// The chosen contract: its phase, its depth and its latest trades.
import { byId, config, dateOf, dayAndTimeOf, grouped, say, setText, shownPrice, timeOf } from "./display.js";
import { showPhase } from "./grid.js";
import { liveTable } from "./table.js";

const isRestricted = (line) => !line.own && line.tradable < line.quantity;
const creditNote = (line) => isRestricted(line) && say(line.tradable ? "partCredit" : "noCredit", line);

function hiddenBookNote(contract) {
  if (contract.phase !== "AUC") return say("ownOrdersOnly");
  return say(contract.has_orders ? "auctionWithOrders" : "auctionWithoutOrders");
}

function showHeading(contract) {
  setText(byId("book-title"), contract.product);
  setText(byId("book-phase"), config.phases[contract.phase].label);
  showPhase(byId("book-phase"), contract.phase);
  const step = config.steps[contract.next_step];
  setText(byId("book-step"), step ? `${step} ${dayAndTimeOf(contract.next_step_at)} ·` : "");
  byId("book-countdown").dataset.countdown = contract.next_step_at ?? "";
  const facts = { first: dateOf(contract.first_delivery), last: dateOf(contract.last_delivery), volume: grouped(contract.volume_mwh ?? 0) };
  setText(byId("book-facts"), say("bookFacts", facts));
  for (const heading of document.querySelectorAll("[data-book-unit]")) setText(heading, contract.unit);
}

export function bookPanel(onPick) {
  let [product, deepest] = ["", 1];
  const side = (id, answer, action) =>
    liveTable(id, {
      key: (line) => `${product} ${line.id}`,
      cells: (line) => ({
        price: shownPrice(line.price),
        quantity: grouped(line.quantity),
        cumulative: grouped(line.cumulative),
        note: [line.own && `● ${say("yours")}`, line.all_or_none && say("allOrNone"), creditNote(line)].filter(Boolean).join(" · "),
      }),
      decorate(row, line, index) {
        row.classList.toggle("own", line.own);
        row.classList.toggle("no-credit", isRestricted(line) && !line.tradable);
        row.style.setProperty("--share", `${(100 * line.cumulative) / deepest}%`);
        const button = row.querySelector("button");
        button.tabIndex = index ? -1 : 0;
        button.ariaLabel = say(action, { product, price: button.textContent });
      },
      actions: {
        pick(line) {
          if (!isRestricted(line)) onPick(answer, line);
          else if (line.tradable) onPick(answer, { ...line, quantity: line.tradable });
        },
      },
    });
  const [buys, sells] = [side("buys", "sell", "bidAt"), side("sells", "buy", "askAt")];
  const trades = liveTable("market-trades", {
    key: (_, index) => index,
    cells: (trade) => ({
      time: trade.origin === "auction" ? config.origins.auction : timeOf(trade.time),
      price: shownPrice(trade.price),
      quantity: grouped(trade.quantity),
    }),
  });

  return (contract, book) => {
    product = contract.product;
    deepest = Math.max(1, book.buys.at(-1)?.cumulative ?? 0, book.sells.at(-1)?.cumulative ?? 0);
    showHeading(contract);
    setText(byId("book-note"), hiddenBookNote(contract));
    byId("book-note").hidden = book.visible;
    setText(byId("credit-note"), say("creditNote"));
    byId("credit-note").hidden = ![...book.buys, ...book.sells].some(isRestricted);
    byId("whole-depth-field").hidden = book.complete && !byId("whole-depth").checked;
    buys(book.buys);
    sells(book.sells);
    trades(book.trades);
  };
}
