// The grid of contracts, and the chosen contract's book.
import { byId, config, dateOf, dayAndTimeOf, grouped, liveTable, say, setText, timeOf } from "./display.js";

function showPhase(badge, phase) {
  badge.className = `badge ${config.phases[phase].tone}`;
  badge.title = config.phases[phase].label;
}

const bestPrice = (summary, side) => (summary.bilateral ? summary[`tradable_${side}`] : summary[side]);
const isRestricted = (line) => line.own_order === null && line.tradable < line.quantity;
const creditNote = (line) => isRestricted(line) && say(line.tradable ? "partCredit" : "noCredit", line);

export function contractGrid(onChoose) {
  const venue = byId("venue");
  const family = byId("family");
  let summaries = [];
  let chosen;
  const fill = liveTable("contracts", {
    key: (summary) => summary.product,
    cells: (summary) => ({ ...summary, bid: bestPrice(summary, "bid"), ask: bestPrice(summary, "ask") }),
    decorate(row, summary) {
      row.setAttribute("aria-current", summary.product === chosen);
      showPhase(row.querySelector(".badge"), summary.phase);
    },
    actions: { choose: (summary) => onChoose(summary.product) },
  });
  const ofVenue = () => summaries.filter((summary) => summary.venue === venue.value);
  function draw() {
    const names = [...new Set(ofVenue().map((summary) => summary.family))];
    for (const option of [...family.options]) if (option.value && !names.includes(option.value)) option.remove();
    for (const name of names) {
      if (![...family.options].some((option) => option.value === name)) family.add(new Option(name));
    }
    byId("grid-note").hidden = !ofVenue().some((summary) => summary.bilateral);
    fill(ofVenue().filter((summary) => !family.value || summary.family === family.value));
  }
  family.addEventListener("change", draw);
  venue.addEventListener("change", () => {
    draw();
    if (ofVenue().length) onChoose(ofVenue()[0].product);
  });

  return (latest, product) => {
    // The list follows a contract that was chosen elsewhere, such as by the page's address.
    if (product !== chosen) venue.value = latest.find((summary) => summary.product === product)?.venue ?? venue.value;
    [summaries, chosen] = [latest, product];
    draw();
  };
}

function hiddenBookNote(summary) {
  if (summary.book_visible) return "";
  if (summary.phase !== "AUC") return say("ownOrdersOnly");
  return say(summary.has_orders ? "auctionWithOrders" : "auctionWithoutOrders");
}

export function bookPanel(onPick) {
  const side = (id, answer) =>
    liveTable(id, {
      key: (line) => line.id,
      cells: (line) => ({
        ...line,
        note: [line.own_order && say("yours"), line.all_or_none && say("allOrNone"), creditNote(line)].filter(Boolean).join(" · "),
      }),
      decorate(row, line) {
        row.classList.toggle("own", line.own_order !== null);
        row.classList.toggle("no-credit", isRestricted(line) && !line.tradable);
      },
      actions: {
        pick(line) {
          if (!isRestricted(line)) onPick(answer, line);
          else if (line.tradable) onPick(answer, { ...line, quantity: line.tradable });
        },
      },
    });
  const [buys, sells] = [side("buys", "sell"), side("sells", "buy")];
  const trades = liveTable("market-trades", {
    key: (_, index) => index,
    cells: (trade) => ({ ...trade, time: timeOf(trade.time), origin: config.origins[trade.origin] }),
  });

  return (book) => {
    const { summary } = book;
    setText(byId("book-title"), summary.product);
    setText(byId("book-phase"), config.phases[summary.phase].label);
    showPhase(byId("book-phase"), summary.phase);
    const facts = say("bookFacts", {
      first: dateOf(summary.first_delivery),
      last: dateOf(summary.last_delivery),
      volume: grouped(summary.volume_mwh),
    });
    const next = summary.next_step in config.steps && `${config.steps[summary.next_step]} ${dayAndTimeOf(summary.next_step_at)}`;
    setText(byId("book-facts"), [facts, next].filter(Boolean).join(" · "));
    setText(byId("book-note"), hiddenBookNote(summary));
    byId("book-note").hidden = summary.book_visible;
    setText(byId("credit-note"), say("creditNote"));
    byId("credit-note").hidden = ![...book.buys, ...book.sells].some(isRestricted);
    byId("whole-depth-field").hidden = book.complete && !byId("whole-depth").checked;
    for (const heading of document.querySelectorAll("[data-book-unit]")) setText(heading, summary.unit);
    buys(book.buys);
    sells(book.sells);
    trades(book.trades);
  };
}
