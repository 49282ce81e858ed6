// Keeps every element with `data-refresh="URL"` up to date, without losing ticks, focus or sideways scrolling.
// While the server cannot be reached, the element has the class `stale`.

const TIMEOUT_MS = 10000;

function replace(region, markup) {
  const ticked = new Set([...region.querySelectorAll("input:checked")].map((box) => box.id));
  const focused = region.contains(document.activeElement) ? document.activeElement.id : "";
  const scrollers = () => [...region.querySelectorAll(".staff-scroll")];
  const scrolled = scrollers().map((each) => each.scrollLeft);
  region.innerHTML = markup;
  for (const box of region.querySelectorAll("input[type=checkbox]")) box.checked = ticked.has(box.id);
  scrollers().forEach((each, index) => (each.scrollLeft = scrolled[index] ?? 0));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

// A click is lost if its target is replaced between the press and the release.
let pressed = false;
addEventListener("pointerdown", () => (pressed = true));
for (const name of ["pointerup", "pointercancel", "pointerout"]) addEventListener(name, () => (pressed = false));

function follow(region) {
  const pause = 1000 * Number(region.dataset.seconds);
  let shown = null;
  async function refresh() {
    try {
      if (document.hidden) return;
      const response = await fetch(region.dataset.refresh, { redirect: "error", signal: AbortSignal.timeout(TIMEOUT_MS) });
      if (!response.ok) throw new Error(response.statusText);
      const markup = await response.text();
      if (markup !== shown && !pressed) replace(region, (shown = markup));
      region.classList.remove("stale");
    } catch {
      region.classList.add("stale");
    } finally {
      setTimeout(refresh, pause);
    }
  }
  setTimeout(refresh, pause);
}

document.querySelectorAll("[data-refresh]").forEach(follow);
