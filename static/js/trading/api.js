// The REST API, called with the session's cookie.

/** The market answered, and said no. Any other error means that the outcome is unknown. */
export class Refusal extends Error {
  constructor(status, { code, detail }) {
    super(detail);
    this.status = status;
    this.code = code;
  }
}

const TIMEOUT_MS = 10000;

export function connect(csrfToken) {
  const headers = { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": csrfToken };
  // Every call is for the agent that this page shows, whatever another tab has switched to.
  const agent = document.querySelector("[data-acting-for]")?.dataset.actingFor;
  if (agent) headers["X-Agent"] = agent;

  async function call(method, url, body) {
    const response = await fetch(url, {
      method,
      headers,
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.status >= 500) throw new Error(response.statusText);
    const answer = await response.json();
    if (!response.ok) throw new Refusal(response.status, answer);
    return answer;
  }

  async function everyPage(url) {
    const page = await call("GET", url);
    return page.next ? [...page.results, ...(await everyPage(page.next))] : page.results;
  }

  return { call, everyPage };
}
