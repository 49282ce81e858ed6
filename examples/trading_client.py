"""A small trading client, on the standard library alone. docs/api-guide.md walks through it.

python examples/trading_client.py URL PRODUCT buy|sell QUANTITY PRICE     with the token in MIBGAS_TOKEN
"""

import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from collections.abc import Iterator
from typing import Any

ATTEMPTS = 8
Record = dict[str, Any]


class Refusal(Exception):
    """The market said no, and changed nothing."""

    def __init__(self, code: str, detail: str) -> None:
        super().__init__(f"{code}: {detail}")
        self.code = code


class Client:
    def __init__(self, url: str, token: str) -> None:
        self.root = f"{url.rstrip('/')}/api/v1/"
        self.headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}

    def get(self, route: str, **query: object) -> Record:
        return self._send("GET", f"{urllib.parse.quote(route)}?{urllib.parse.urlencode(query)}", repeatable=True)

    def each(self, route: str, **query: object) -> Iterator[Record]:
        """Every record of a list, page after page."""
        page = self.get(route, **query)
        yield from page["results"]
        while page["next"]:
            page = self._send("GET", page["next"], repeatable=True)
            yield from page["results"]

    def place(self, product: str, side: str, quantity: int, price: str, **terms: object) -> Record:
        """The `ref` is fixed before the first attempt, so a repeat never enters a second order."""
        order = {"ref": uuid.uuid4().hex, "product": product, "side": side, "quantity": quantity, "price": price}
        return self._send("POST", "orders/", order | terms, repeatable=True)

    def modify(self, order_id: int, **changes: object) -> Record:
        """Not repeated: the order may have traded since. After an error, read it and decide."""
        return self._send("PATCH", f"orders/{order_id}/", changes, repeatable=False)

    def cancel_all(self) -> Record:
        return self._send("POST", "orders/cancel-all/", {}, repeatable=True)

    def events(self, cursor: str) -> tuple[list[Record], str]:
        """The agent's own events since the cursor, and the cursor that follows them."""
        events: list[Record] = []
        while True:
            page = self.get("feed/", cursor=cursor, market="false")
            events += page["events"]
            cursor = page["cursor"]
            if not page["more"]:
                return events, cursor

    def _send(self, method: str, route: str, body: Record | None = None, *, repeatable: bool) -> Record:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(urllib.parse.urljoin(self.root, route), data, self.headers, method=method)
        for attempt in range(ATTEMPTS):
            wait = 0.1 * 2**attempt
            try:
                with urllib.request.urlopen(request, timeout=30) as response:
                    return json.load(response)
            except urllib.error.HTTPError as error:
                if error.code == 429:
                    wait = float(error.headers["Retry-After"])
                elif error.code < 500:
                    refusal = json.load(error)
                    raise Refusal(refusal["code"], refusal["detail"]) from None
                elif not repeatable:
                    raise
            except (OSError, http.client.HTTPException):
                if not repeatable:
                    raise
            time.sleep(wait)
        raise ConnectionError(f"No answer to {method} {route}; it may or may not have taken effect.")


def main(arguments: list[str]) -> None:
    if len(arguments) != 5 or not arguments[3].isdecimal() or "MIBGAS_TOKEN" not in os.environ:
        sys.exit(__doc__)
    url, product, side, quantity, price = arguments
    try:
        order = Client(url, os.environ["MIBGAS_TOKEN"]).place(product, side, int(quantity), price)
    except (Refusal, ConnectionError) as problem:
        sys.exit(str(problem))
    sys.stdout.write(f"Order {order['id']} is {order['status']}.\n")


if __name__ == "__main__":
    main(sys.argv[1:])
