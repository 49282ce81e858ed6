// The trading screen: asks the API for the market about once a second and hands it to each panel.
import { connect, Refusal } from "./api.js";
import { byId, config, dateOf, notify, say, setText, timeOf, weekdayOf } from "./display.js";
import { bookPanel, contractGrid } from "./market.js";
import { openOrders, ownTrades } from "./own.js";
import { orderTicket } from "./ticket.js";

const POLL_MS = 1000;

const api = connect(config.csrfToken);
const ticket = orderTicket(api, refresh);
const showGrid = contractGrid(choose);
const showBook = bookPanel(ticket.pick);
const showOrders = openOrders(api, refresh);
const showTrades = ownTrades();
let product = new URLSearchParams(location.search).get("product");
let latestRefresh = 0;
let timer;

function choose(code) {
  if (code === product) return;
  product = code;
  // The rest of the address stays, because it may say for which agent this tab acts.
  const query = new URLSearchParams(location.search);
  query.set("product", product);
  history.replaceState(null, "", `?${query}`);
  // No order can be sent until the screen shows the contract that it would go to.
  ticket.setContract(null);
  refresh();
}

async function load() {
  const market = await api.call("GET", config.urls.books);
  const { results: listed, market_time: now } = market;
  const chosen = listed.find((each) => each.product === product) ?? listed.find((each) => each.has_orders) ?? listed[0];
  const [book, orders, trades] = await Promise.all([
    chosen && api.call("GET", `${config.urls.books}${encodeURIComponent(chosen.product)}/${byId("whole-depth").checked ? "?whole=true" : ""}`),
    api.everyPage(`${config.urls.orders}?status=open`),
    api.call("GET", `${config.urls.trades}?day=${now.slice(0, 10)}`),
  ]);
  // A pulled kill switch leaves no open order.
  const stopped = !orders.length && (await api.call("GET", config.urls.kill_switch)).pulled;
  return { stopped, listed, now, book, orders, trades: trades.results };
}

function show({ stopped, listed, now, book, orders, trades }) {
  product = book?.summary.product;
  setText(byId("market-clock"), `${weekdayOf(now)} ${dateOf(now)}, ${timeOf(now)}`);
  notify(byId("stopped"), "error", stopped ? say("killSwitchPulled") : "");
  showGrid(listed, product);
  if (book) showBook(book);
  ticket.setContract(book?.summary);
  showOrders(orders);
  showTrades(trades);
}

function showConnection(problem) {
  notify(byId("connection"), "error", problem);
  byId("screen").classList.toggle("stale", Boolean(problem));
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++latestRefresh;
  const [state, error] = await load().then((loaded) => [loaded], (failure) => [null, failure]);
  if (mine !== latestRefresh) return;
  if (!document.hidden) timer = setTimeout(refresh, POLL_MS);
  if (state) show(state);
  const signedOut = error instanceof Refusal && [401, 403].includes(error.status);
  const problem = signedOut ? "signedOut" : error?.status === 429 ? "rateLimited" : "disconnected";
  showConnection(state ? "" : say(problem));
}

document.addEventListener("visibilitychange", () => document.hidden || refresh());
refresh();
