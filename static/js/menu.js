// An open list of the masthead closes on Escape, or when a click or the focus goes elsewhere.
const openLists = () => document.querySelectorAll(".masthead details[open]");
const toggle = document.querySelector(".menu-toggle");
const isUnfolded = () => toggle.getAttribute("aria-expanded") === "true";

function closeListsWithout(target) {
  for (const list of openLists()) if (!list.contains(target)) list.open = false;
}

toggle.addEventListener("click", () => toggle.setAttribute("aria-expanded", !isUnfolded()));
document.addEventListener("click", ({ target }) => closeListsWithout(target));
document.addEventListener("keyup", ({ key, target }) => key === "Tab" && closeListsWithout(target));

document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  const [list] = openLists();
  if (list) {
    list.open = false;
    list.querySelector("summary").focus();
  } else if (isUnfolded()) {
    toggle.setAttribute("aria-expanded", false);
    toggle.focus();
  }
});
