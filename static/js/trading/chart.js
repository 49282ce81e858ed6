// The price chart: the session's latest trades, or the daily reference prices.
import { byId, decimalsOf, say, shortDateOf, shownPrice, timeOf } from "./display.js";

const MARGIN = { left: 10, right: 44, top: 8, bottom: 20 };

function shape(name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  element.textContent = text;
  return element;
}

const scale = (least, most, from, to) => (value) => from + (to - from) * (most > least ? (value - least) / (most - least) : 0.5);

function plot(svg, points, labelOf, description) {
  const [right, bottom] = [svg.clientWidth - MARGIN.right, svg.clientHeight - MARGIN.bottom];
  const [times, prices] = [points.map((point) => Date.parse(point.time)), points.map((point) => Number(point.price))];
  const [low, high] = [Math.min(...prices), Math.max(...prices)];
  const [x, y] = [scale(times[0], times.at(-1), MARGIN.left, right - 4), scale(low, high, bottom, MARGIN.top)];
  const shown = (price) => shownPrice(price.toFixed(decimalsOf(points[0].price)));
  const [first, last] = [labelOf(times[0]), labelOf(times.at(-1))];

  svg.ariaLabel = say(description, { first, last, low: shown(low), high: shown(high), latest: shown(prices.at(-1)) });
  svg.replaceChildren(
    ...[...new Set([low, (low + high) / 2, high])].flatMap((price) => [
      shape("line", { x1: MARGIN.left, x2: right, y1: y(price), y2: y(price) }),
      shape("text", { x: right + 4, y: y(price) + 3 }, shown(price)),
    ]),
    shape("text", { x: MARGIN.left, y: bottom + 15 }, first),
    shape("text", { x: right, y: bottom + 15, "text-anchor": "end" }, last === first ? "" : last),
    shape("polyline", { points: times.map((time, index) => `${x(time)},${y(prices[index])}`).join(" ") }),
    ...times.map((time, index) => {
      const dot = shape("circle", { cx: x(time), cy: y(prices[index]), r: 2.5 });
      dot.append(shape("title", {}, `${labelOf(time)} · ${shown(prices[index])}`));
      return dot;
    }),
  );
}

export function priceChart() {
  const [svg, ranges] = [byId("chart"), byId("chart-range")];
  let series = { trades: [], days: [] };
  let wanted = null;

  function draw() {
    // Until the trader chooses, it shows whichever makes a line.
    const range = wanted ?? (series.trades.length < 2 && series.days.length > 1 ? "days" : "trades");
    const points = series[range];
    ranges.querySelector(`[value=${range}]`).checked = true;
    svg.toggleAttribute("hidden", !points.length);
    byId("chart-empty").hidden = points.length > 0;
    if (points.length) plot(svg, points, ...(range === "days" ? [shortDateOf, "chartOfDays"] : [timeOf, "chartOfTrades"]));
  }

  ranges.addEventListener("change", (event) => {
    wanted = event.target.value;
    draw();
  });
  addEventListener("resize", draw);
  return (latestFirst, days) => {
    series = { trades: [...latestFirst].reverse(), days };
    draw();
  };
}
