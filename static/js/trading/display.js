// Words, numbers and tables. Text from the server is only ever set as text.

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
export const grouped = (number) => number.toLocaleString(locale);
export const typedPrice = (input) => input.value.trim().replace(",", ".");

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

/**
 * A table whose rows are copies of its <template>. Returns a function that shows a list of items.
 * Rows are updated in place, so that a refresh takes away neither the focus nor a click under way.
 */
export function liveTable(id, { key, cells, decorate, actions = {} }) {
  const table = byId(id);
  const [body] = table.tBodies;
  const blank = table.querySelector("template").content.firstElementChild;
  const shown = new Map();

  body.addEventListener("click", (event) => {
    const action = event.target.closest("[data-action]");
    // The second click of a double click may land on a row that has just moved up.
    if (action && event.detail < 2) actions[action.dataset.action](shown.get(action.closest("tr").dataset.key).item);
  });

  return (items) => {
    const keys = items.map((item, index) => String(key(item, index)));
    const wanted = new Set(keys);
    for (const [name, { row }] of shown) {
      if (wanted.has(name)) continue;
      row.remove();
      shown.delete(name);
    }
    items.forEach((item, index) => {
      const row = shown.get(keys[index])?.row ?? blank.cloneNode(true);
      row.dataset.key = keys[index];
      shown.set(keys[index], { row, item });
      const texts = cells(item);
      for (const cell of row.querySelectorAll("[data-cell]")) setText(cell, texts[cell.dataset.cell] ?? "–");
      decorate?.(row, item);
      if (body.rows[index] !== row) body.insertBefore(row, body.rows[index] ?? null);
    });
    table.tFoot.hidden = items.length > 0;
  };
}
