// Words and numbers in the page's language. Text from the server is only ever set as text.

export const config = JSON.parse(document.getElementById("screen-config").textContent);
export const byId = (id) => document.getElementById(id);

const locale = document.documentElement.lang === "en" ? "en-GB" : document.documentElement.lang;
const inMarketZone = (options) => {
  const format = new Intl.DateTimeFormat(locale, { timeZone: config.zone, ...options });
  return (moment) => format.format(new Date(moment)).replaceAll(",", "");
};
export const timeOf = inMarketZone({ timeStyle: "medium" });
export const dayAndTimeOf = inMarketZone({ weekday: "short", hour: "2-digit", minute: "2-digit" });
export const dateOf = inMarketZone({ day: "numeric", month: "short", year: "numeric" });
export const weekdayOf = inMarketZone({ weekday: "short" });
export const shortDateOf = inMarketZone({ day: "numeric", month: "short" });

const numberFormat = (options) => {
  const format = new Intl.NumberFormat(locale, { useGrouping: "always", ...options });
  return (number) => (number == null ? undefined : format.format(number));
};
export const grouped = numberFormat({ maximumFractionDigits: 6 });
export const signed = numberFormat({ signDisplay: "exceptZero" });
export const euros = numberFormat({ style: "currency", currency: "EUR" });

// Prices travel as strings with a point, and are never grouped, so that one can be typed just as it is shown.
const decimalSign = grouped(0.5)[1];
export const shownPrice = (price) => price?.replace(".", decimalSign);
export const typedPrice = (input) => input.value.trim().replace(",", ".");
export const isPrice = (text) => /^[-+]?(\d+\.?\d*|\.\d+)$/.test(text);
export const decimalsOf = (price) => price.split(".")[1]?.length ?? 0;

export function say(name, values = {}) {
  return config.words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);
}

export function setText(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

export function ignoreSecondClick(button) {
  button.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
}

export function notify(element, level, text) {
  element.className = `notice ${level}`;
  element.hidden = !text;
  setText(element, text);
}

export function orderInWords(order) {
  const facts = { product: order.product, side: config.sides[order.side], quantity: grouped(order.quantity), price: shownPrice(order.price) };
  return say(order.type === "market" ? "marketOrder" : "order", facts);
}

/** For those who listen to the screen. */
export const announce = (text) => setText(byId("announcer"), text);
