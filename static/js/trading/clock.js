// Market time between ticks, and the countdowns to each book's next step.
import { byId, dateOf, setText, timeOf, weekdayOf } from "./display.js";

let offset = null;

function timeLeft(milliseconds) {
  const seconds = Math.max(0, Math.ceil(milliseconds / 1000));
  const padded = (number) => String(Math.floor(number)).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${padded((seconds / 60) % 60)}:${padded(seconds % 60)}`;
}

export function showTime() {
  if (offset === null || document.hidden) return;
  const now = Date.now() + offset;
  const clock = byId("market-clock");
  if (clock) setText(clock, `${weekdayOf(now)} ${dateOf(now)}, ${timeOf(now)}`);
  for (const element of document.querySelectorAll("#screen [data-countdown]")) {
    const due = element.dataset.countdown;
    setText(element, due ? timeLeft(Date.parse(due) - now) : "");
  }
}

export function setMarketTime(moment) {
  const measured = Date.parse(moment) - Date.now();
  // Following each answer's delay would make the seconds stutter.
  if (offset === null || Math.abs(measured - offset) > 500) offset = measured;
}

setInterval(showTime, 1000);
