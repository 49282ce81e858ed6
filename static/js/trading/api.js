// The REST API and the screen's tick, called with the session's cookie.
import { config, say } from "./display.js";

/** The market answered, and said no. Any other error means that the outcome is unknown. */
export class Refusal extends Error {
  constructor(status, { code, detail }) {
    super(detail);
    this.status = status;
    this.code = code;
  }
}

const TIMEOUT_MS = 10000;
const TICK_TIMEOUT_MS = 3000;

export async function call(method, url, body) {
  const response = await fetch(url, {
    method,
    // Every call is for the agent that this page shows, whatever another tab has switched to.
    headers: { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": config.csrfToken, "X-Agent": config.agent },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (response.status >= 500) throw new Error(response.statusText);
  const answer = await response.json();
  if (!response.ok) throw new Refusal(response.status, answer);
  return answer;
}

/** What has changed since the answer that gave `seen`. A Refusal means that the user may no longer look. */
export async function poll(query) {
  const url = `${config.urls.tick}?${new URLSearchParams({ ...query, for: config.agent })}`;
  const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(TICK_TIMEOUT_MS) });
  if (response.type === "opaqueredirect" || response.status === 403) throw new Refusal(403, {});
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

/** Why it was refused, and what to do. */
export function explain(refusal) {
  if (refusal.code?.startsWith("notice_")) return refusal.message;
  return `${refusal.message} ${config.advice[refusal.code]?.text ?? say("generalAdvice")}`;
}
