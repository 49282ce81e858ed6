"""Takes a message from the outbox to the folder or, signed, to the CCP's address."""

import asyncio
import hashlib
import hmac
import ssl
import time
from datetime import timedelta
from functools import cache

import aiohttp
from django.conf import settings

from clearing.ccp import acknowledgements, documents, endpoint, stream
from clearing.ccp.models import CcpLink, CcpMessage
from common import instance, outbox
from common.files.drop import drop_file
from common.models import OutboxMessage

# The office worker waits meanwhile, so these two bound what a slow CCP costs the other jobs.
CALL_SECONDS, RUN_SECONDS = 4.0, 1.0
LONGEST_ANSWER = 2**20


class CallFailed(Exception):
    pass


def deliver_due() -> None:
    outbox.deliver_channel(stream.CHANNEL, RUN_SECONDS)


@outbox.transport(
    stream.CHANNEL,
    in_order=True,
    by_destination=True,
    own_job=True,
    first_wait=timedelta(seconds=10),
    longest_wait=timedelta(minutes=1),
)
def _deliver(sending: OutboxMessage) -> None:
    number = int(bytes(sending.body))
    message = CcpMessage.objects.select_related("link").get(link__segment=sending.destination, number=number)
    link, body = message.link, message.body.encode()
    if link.route == CcpLink.Route.FOLDER or instance.is_test():
        drop_file(link.outgoing_folder / message.file_name, body)
    elif (answer := asyncio.run(_call(endpoint.of(link.segment), message.file_name, body))).strip():
        document = documents.read(answer)
        if not isinstance(document, documents.Acknowledgements) or document.segment != link.segment:
            raise CallFailed("The answer is not an acknowledgement for this segment.")
        acknowledgements.take(None, link, document.items)


async def _call(to: endpoint.Endpoint, name: str, body: bytes) -> bytes:
    now = str(int(time.time()))
    signature = hmac.new(to.secret.encode(), f"{now}.".encode() + body, hashlib.sha256).hexdigest()
    headers = {
        "Content-Type": "application/json",
        "Idempotency-Key": name.removesuffix(".json"),
        "Link-Timestamp": now,
        "Link-Signature": f"sha256={signature}",
    }
    tls = _tls(settings.CCP_CA_FILE)
    try:
        async with (
            asyncio.timeout(CALL_SECONDS),
            aiohttp.ClientSession() as session,
            session.post(to.url, data=body, headers=headers, ssl=tls, allow_redirects=False) as response,
        ):
            if not 200 <= response.status < 300:
                raise CallFailed(f"The CCP answered with status {response.status}.")
            answer = b""
            async for chunk in response.content.iter_any():
                answer += chunk
                if len(answer) > LONGEST_ANSWER:
                    raise CallFailed("The answer is longer than 1 MB.")
            return answer
    except TimeoutError:
        raise CallFailed(f"The CCP did not answer within {CALL_SECONDS:g} seconds.") from None
    except aiohttp.ClientError as error:
        # The library's own exception can hold the request's headers, which must not reach the log.
        raise CallFailed(str(error) or type(error).__name__) from None


@cache
def _tls(ca_file: str) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file or None)
    except OSError as error:
        raise CallFailed(f"MIBGAS_CCP_CA cannot be read: {error}") from None
