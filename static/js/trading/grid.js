// The grid of contracts, by segment and family, with its filters.
import { showTime } from "./clock.js";
import { byId, config, grouped, say, setText, shownPrice } from "./display.js";
import { liveTable } from "./table.js";

export function showPhase(badge, phase) {
  badge.className = `badge ${config.phases[phase].tone}`;
  badge.title = config.phases[phase].label;
}

const familyOf = (contract) => `${contract.segment} · ${contract.family}`;
const hasPrices = (contract) => contract.bid ?? contract.ask ?? contract.last_price;

function groupedBy(items, nameOf) {
  const groups = new Map(items.map((item) => [nameOf(item), []]));
  for (const item of items) groups.get(nameOf(item)).push(item);
  return [...groups];
}

export function contractGrid(onChoose) {
  const [find, family, withPrices] = [byId("find"), byId("family"), byId("with-prices")];
  let [contracts, matching, chosen, tabStop, offered] = [[], [], null, null, ""];

  const trade = (side, best) => (contract) =>
    onChoose(contract.product, contract[best] && [side, { price: contract[best], quantity: contract[`${best}_quantity`] }]);
  const fill = liveTable("contracts", {
    key: (contract) => contract.product,
    cells: (contract) => ({
      ...contract,
      bid: shownPrice(contract.bid),
      ask: shownPrice(contract.ask),
      last_price: shownPrice(contract.last_price),
      bid_quantity: grouped(contract.bid_quantity) ?? "",
      ask_quantity: grouped(contract.ask_quantity) ?? "",
    }),
    decorate(row, contract) {
      row.setAttribute("aria-current", contract.product === chosen);
      row.querySelector("button").tabIndex = contract === tabStop ? 0 : -1;
      showPhase(row.querySelector(".badge"), contract.phase);
      const countdown = row.querySelector("[data-countdown]");
      countdown.dataset.countdown = contract.next_step_at ?? "";
      countdown.title = config.steps[contract.next_step] ?? "";
      for (const best of ["bid", "ask"]) {
        const cell = row.querySelector(`[data-cell=${best}]`);
        if (contract[best]) cell.title = say(`${best}At`, { ...contract, price: cell.textContent });
        else cell.removeAttribute("title");
      }
    },
    actions: { choose: (contract) => onChoose(contract.product), buy: trade("buy", "ask"), sell: trade("sell", "bid") },
    onArrive: (contract) => onChoose(contract.product),
  });

  function offerFamilies() {
    const names = [...new Set(contracts.map(familyOf))].join();
    if (names === offered) return;
    offered = names;
    const kept = family.value;
    const options = groupedBy(contracts, (each) => each.segment).flatMap(([segment, members]) => [
      new Option(say("wholeSegment", { segment }), segment),
      ...groupedBy(members, familyOf).map(([name, [first]]) => new Option(`\u2003${first.family}`, name)),
    ]);
    family.replaceChildren(family.options[0], ...options);
    if (options.some((option) => option.value === kept)) family.value = kept;
  }

  function draw() {
    const words = find.value.toLowerCase().split(/\s+/);
    const matches = (contract) =>
      ["", contract.segment, familyOf(contract)].includes(family.value) &&
      (!withPrices.checked || hasPrices(contract)) &&
      words.every((word) => `${contract.product} ${contract.family}`.toLowerCase().includes(word));
    const groups = groupedBy(contracts.filter(matches), familyOf);
    matching = groups.flatMap(([, members]) => members);
    tabStop = matching.find((contract) => contract.product === chosen) ?? matching[0];
    fill(groups.flatMap(([heading, members]) => [{ heading }, ...members]));
    setText(byId("contracts-shown"), `(${say("contractsShown", { shown: matching.length, count: contracts.length })})`);
    byId("grid-note").hidden = !matching.some((contract) => contract.bilateral && contract.product === chosen);
    showTime();
  }

  function reveal() {
    const row = byId("contracts").querySelector("[aria-current=true]");
    const view = byId("contracts").parentElement;
    if (!row) return;
    const top = row.offsetTop - view.scrollTop;
    if (top < row.offsetHeight || top > view.clientHeight - row.offsetHeight) view.scrollTop = row.offsetTop - view.clientHeight / 2;
  }

  for (const filter of [find, family, withPrices]) filter.addEventListener("input", draw);
  find.addEventListener("keydown", (event) => {
    if (!["Enter", "ArrowDown"].includes(event.key) || !matching.length) return;
    event.preventDefault();
    onChoose(matching[0].product);
    byId("contracts").querySelector("tbody button").focus();
  });

  return (latest, product) => {
    const moved = product !== chosen;
    [contracts, chosen] = [latest, product];
    offerFamilies();
    draw();
    if (moved) reveal();
  };
}
