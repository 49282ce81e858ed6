// An open list of the menu closes on Escape, or on a click elsewhere.
const openList = () => document.querySelector(".menu details[open]");

document.addEventListener("click", (event) => {
  const list = openList();
  if (list && !list.contains(event.target)) list.open = false;
});

document.addEventListener("keydown", (event) => {
  const list = openList();
  if (list && event.key === "Escape") {
    list.open = false;
    list.querySelector("summary").focus();
  }
});
