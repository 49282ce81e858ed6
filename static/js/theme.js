// Not a module: it runs before the first paint, so that a dark page never flashes white.
(() => {
  // The back office's theme keeps its choice under this key, as JSON, so one choice holds at every door.
  const KEY = "adminTheme";
  const root = document.documentElement;
  root.classList.add("scripted");

  function stored() {
    try {
      return JSON.parse(localStorage.getItem(KEY)) ?? "auto";
    } catch {
      return "auto";
    }
  }

  function show(theme) {
    root.dataset.theme = theme;
    const choice = document.getElementById("theme");
    if (choice) choice.value = theme;
  }

  show(stored());
  document.addEventListener("DOMContentLoaded", () => show(stored()));
  window.addEventListener("storage", () => show(stored()));
  document.addEventListener("change", ({ target }) => {
    if (target.id !== "theme") return;
    show(target.value);
    localStorage.setItem(KEY, JSON.stringify(target.value));
  });
})();
