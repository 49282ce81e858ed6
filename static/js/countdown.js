// Counts each [data-seconds-left] down from what the server said, since the market's clock is not the browser's.
// A link around one that has run out is removed.
const loadedAt = Date.now();

function show() {
  for (const element of document.querySelectorAll("[data-seconds-left]")) {
    const left = Math.max(0, Number(element.dataset.secondsLeft) - Math.floor((Date.now() - loadedAt) / 1000));
    element.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    if (left === 0) element.closest("a")?.remove();
  }
}

show();
setInterval(show, 1000);
