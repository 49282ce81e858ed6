// The trading screen: asks once a second what has changed, and hands it to each panel.
import { messages, ownTrades, positions } from "./account.js";
import { poll, Refusal } from "./api.js";
import { bookPanel } from "./book.js";
import { priceChart } from "./chart.js";
import { setMarketTime, showTime } from "./clock.js";
import { byId, notify, say, setText, timeOf } from "./display.js";
import { contractGrid } from "./grid.js";
import { openOrders } from "./orders.js";
import { listenForShortcuts } from "./shortcuts.js";
import { orderTicket } from "./ticket.js";

// From the start of one poll to the next: with the answer's own time, a change shows within a second.
const POLL_MS = 900;

const ticket = orderTicket(refresh);
const [showGrid, showBook, showChart] = [contractGrid(choose), bookPanel(ticket.pick), priceChart()];
const ownPanels = {
  orders: openOrders(refresh, choose),
  trades: ownTrades(),
  positions: positions(choose),
  messages: messages(),
  stopped: (pulled) => notify(byId("stopped"), "error", pulled ? say("killSwitchPulled") : ""),
};
// The latest of each part that the server has sent.
const state = { seen: "" };
let wanted = new URLSearchParams(location.search).get("product") ?? "";
// A price clicked in the grid, and the keys pressed, wait until their contract is on show.
let pending = null;
let latestRefresh = 0;
let timer;

function choose(code, pick) {
  if (code === wanted && !pending) return pick && ticket.pick(...pick);
  if (!state.contracts.some((contract) => contract.product === code)) return;
  wanted = code;
  pending = () => pick && ticket.pick(...pick);
  // The rest of the address stays, because it may say for which agent this tab acts.
  const query = new URLSearchParams(location.search);
  query.set("product", code);
  history.replaceState(null, "", `?${query}`);
  // No order can be sent until the screen shows the contract that it would go to.
  ticket.setContract(null);
  refresh();
}

function startOrder(side) {
  if (pending) pending = () => ticket.start(side);
  else ticket.start(side);
}

function showMarket(changed) {
  const contracts = state.contracts.map((terms, index) => ({ ...terms, ...state.quotes[index] }));
  const contract = contracts.find((each) => each.product === state.product);
  showGrid(contracts, state.product);
  if (!contract) return ticket.setContract(null);
  const own = new Set(state.own_lines);
  const marked = (lines) => lines.map((line) => ({ ...line, own: line.own_order !== null || own.has(line.id) }));
  const book = { ...state.book, buys: marked(state.book.buys), sells: marked(state.book.sells) };
  showBook(contract, book);
  if (changed.book || changed.daily_prices) showChart(book.trades, state.daily_prices);
  ticket.setContract(contract, book);
  showTime();
}

function show(changed) {
  Object.assign(state, changed);
  setMarketTime(state.now);
  wanted = state.product ?? "";
  if (changed.seen || pending) showMarket(changed);
  for (const [name, showPanel] of Object.entries(ownPanels)) if (name in changed) showPanel(changed[name]);
  pending?.();
  pending = null;
}

function showConnection(error) {
  const problem = error instanceof Refusal ? say("signedOut") : error && say("disconnected", { time: timeOf(state.now ?? Date.now()) });
  notify(byId("connection"), "error", problem ?? "");
  byId("screen").classList.toggle("stale", Boolean(error));
  byId("link-state").className = `badge ${error ? "error" : "success"}`;
  setText(byId("link-state"), error ? `✕ ${say("offline")}` : `● ${say("live")}`);
  ticket.setConnected(!error);
  // A price clicked before the line dropped must not fill the ticket minutes later.
  if (error && pending) pending = () => {};
}

async function refresh() {
  clearTimeout(timer);
  const [mine, started] = [++latestRefresh, performance.now()];
  const query = { product: wanted, seen: state.seen, ...(byId("whole-depth").checked && { whole: "" }) };
  const [changed, error] = await poll(query).then((answer) => [answer], (failure) => [null, failure]);
  if (mine !== latestRefresh) return;
  if (!document.hidden) timer = setTimeout(refresh, started + POLL_MS - performance.now());
  showConnection(error);
  if (changed) show(changed);
}

listenForShortcuts({ start: startOrder });
byId("whole-depth").addEventListener("change", refresh);
document.addEventListener("visibilitychange", () => document.hidden || refresh());
refresh();
