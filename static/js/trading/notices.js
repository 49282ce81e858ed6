// Notice limits: the market refuses an unusual order until the trader confirms it (rule 4.3.5).
import { call, Refusal } from "./api.js";
import { byId, ignoreSecondClick, setText } from "./display.js";

const dialog = byId("notice");
ignoreSecondClick(byId("notice-confirm"));

function confirmed(subject, warning) {
  setText(byId("notice-subject"), subject);
  setText(byId("notice-text"), warning);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue === "confirm"), { once: true }));
}

/** Sends an order or a modification. If it meets a notice limit, asks; declining leaves the refusal standing. */
export async function sendWithConsent(method, url, body, subject) {
  try {
    return await call(method, url, body);
  } catch (error) {
    const isNotice = error instanceof Refusal && error.code.startsWith("notice_");
    if (!isNotice || !(await confirmed(subject, error.message))) throw error;
    return call(method, url, { ...body, confirm: true });
  }
}
