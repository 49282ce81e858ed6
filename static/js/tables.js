// A table that has to scroll becomes a named stop for the keyboard. One that fits costs no key press.
function nameOf(region) {
  const heading = region.querySelector("caption") ?? region.closest(".card")?.querySelector("h2, h3") ?? document.querySelector("h1");
  return heading?.textContent.trim() || document.title;
}

function mark(region) {
  if (region.scrollWidth <= region.clientWidth && region.scrollHeight <= region.clientHeight) return;
  region.tabIndex = 0;
  if (!region.hasAttribute("role")) region.setAttribute("role", "region");
  if (!region.matches("[aria-label], [aria-labelledby]")) region.setAttribute("aria-label", nameOf(region));
}

const sizes = new ResizeObserver((changes) => changes.forEach(({ target }) => mark(target.closest(".table-wrap"))));
for (const region of document.querySelectorAll(".table-wrap")) {
  mark(region);
  for (const part of [region, ...region.children]) sizes.observe(part);
}
