// Tables that follow the market.
import { byId, setText } from "./display.js";

const calm = matchMedia("(prefers-reduced-motion: reduce)");

function flash(cell) {
  const colour = getComputedStyle(cell).getPropertyValue("--warn-soft");
  if (!calm.matches) cell.animate([{ backgroundColor: colour }, { backgroundColor: "transparent" }], 900);
}

/** Up and down move between the rows' buttons, so that a long table is one stop for the Tab key. */
function followArrows(body, onArrive) {
  body.addEventListener("keydown", (event) => {
    const direction = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    if (!direction) return;
    event.preventDefault();
    let row = event.target.closest("tr");
    const place = [...row.querySelectorAll("button")].indexOf(event.target);
    do row = row[direction];
    while (row && !row.querySelector("button"));
    row?.querySelectorAll("button")[place].focus();
    if (row) onArrive(row);
  });
}

/**
 * A table whose rows are copies of its <template>, or of its second one for an item with a `heading`.
 * Returns a function that shows a list of items.
 * Rows are updated in place, so that a refresh takes away neither the focus nor a click under way.
 */
export function liveTable(id, { key, cells, decorate, actions = {}, onArrive }) {
  const table = byId(id);
  const [body] = table.tBodies;
  const [blank, blankHeading] = [...table.querySelectorAll("template")].map((each) => each.content.firstElementChild);
  const shown = new Map();
  const itemOf = (row) => shown.get(row.dataset.key).item;

  body.addEventListener("click", (event) => {
    const action = event.target.closest("[data-action]");
    // The second click of a double click may land on a row that has just moved up.
    if (action && event.detail < 2) actions[action.dataset.action](itemOf(action.closest("tr")));
  });
  followArrows(body, (row) => onArrive?.(itemOf(row)));

  return (items) => {
    const hadFocus = body.contains(document.activeElement);
    const keys = items.map((item, index) => String(item.heading ?? key(item, index)));
    const wanted = new Set(keys);
    for (const [name, { row }] of shown) {
      if (wanted.has(name)) continue;
      row.remove();
      shown.delete(name);
    }
    items.forEach((item, index) => {
      const known = shown.get(keys[index])?.row;
      const row = known ?? (item.heading ? blankHeading : blank).cloneNode(true);
      row.dataset.key = keys[index];
      shown.set(keys[index], { row, item });
      const texts = item.heading ? item : cells(item);
      for (const cell of row.querySelectorAll("[data-cell]")) {
        const text = String(texts[cell.dataset.cell] ?? "–");
        if (known && "flash" in cell.dataset && cell.textContent !== text) flash(cell);
        setText(cell, text);
      }
      if (!item.heading) decorate?.(row, item, index);
      if (body.rows[index] !== row) body.insertBefore(row, body.rows[index] ?? null);
    });
    table.tFoot.hidden = items.length > 0;
    // The focus stays in the table when its row goes, but not on another row's button, which Enter would press.
    if (hadFocus && !body.contains(document.activeElement)) {
      if (!table.parentElement.hasAttribute("tabindex")) table.parentElement.tabIndex = -1;
      table.parentElement.focus({ preventScroll: true });
    }
  };
}
