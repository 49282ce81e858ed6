"""Token buckets for rate limits: in this process, or shared through Redis.

A bucket gains `rate` tokens a second and holds `BURST_SECONDS` of them. It is kept as the time that it needs to be
full again. A cost larger than the whole bucket is taken from a full one, and leaves it in debt.
"""

import logging
import threading
import time
from collections.abc import Callable
from functools import cache

import redis
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry

logger = logging.getLogger(__name__)

BURST_SECONDS = 10
SWEEP_SECONDS = 60
REDIS_TIMEOUT_SECONDS = 0.1
REDIS_PAUSE_SECONDS = 5

# `LocalBuckets.take`, on Redis's clock. That one can step back, so a bucket keeps what it owed and when, and time that
# runs backwards counts as none. The wait is a string, because Redis cuts a Lua number to an integer.
TAKE = """
local clock = redis.call('TIME')
local now = clock[1] + clock[2] / 1e6
local seconds, burst = tonumber(ARGV[1]), tonumber(ARGV[2])
local kept = redis.call('HMGET', KEYS[1], 'owed', 'at')
local passed = math.max(now - (tonumber(kept[2]) or now), 0)
local owed = math.max((tonumber(kept[1]) or 0) - passed, 0)
local wait = math.max(owed + math.min(seconds, burst) - burst, 0)
if wait == 0 then owed = owed + seconds end
redis.call('HSET', KEYS[1], 'owed', string.format('%.6f', owed), 'at', string.format('%.6f', now))
redis.call('PEXPIRE', KEYS[1], math.ceil(owed * 1000))
return tostring(wait)
"""


class LocalBuckets:
    # Real time: moving a test instance's market clock must neither fill nor empty a bucket.
    def __init__(self, timer: Callable[[], float] = time.monotonic) -> None:
        self._timer = timer
        self._full_at: dict[tuple[str, int], float] = {}
        self._next_sweep = 0.0
        self._lock = threading.Lock()

    def take(self, name: str, rate: int, cost: int) -> float:
        """Take `cost` tokens and return 0, or take none and return the seconds to wait. A new rate starts full."""
        seconds = cost / rate
        with self._lock:
            now = self._timer()
            if now >= self._next_sweep:
                # Every address on the internet can have a bucket, and a full one is the same as none.
                self._full_at = {key: full_at for key, full_at in self._full_at.items() if full_at > now}
                self._next_sweep = now + SWEEP_SECONDS
            owed = max(self._full_at.get((name, rate), now) - now, 0)
            wait = owed + min(seconds, BURST_SECONDS) - BURST_SECONDS
            if wait > 0:
                return wait
            self._full_at[name, rate] = now + owed + seconds
        return 0


class RedisBuckets:
    """While Redis does not answer, each process counts for itself: the market does not stop for its rate limit."""

    def __init__(self, url: str) -> None:
        client = redis.Redis.from_url(
            url,
            socket_timeout=REDIS_TIMEOUT_SECONDS,
            socket_connect_timeout=REDIS_TIMEOUT_SECONDS,
            retry=Retry(NoBackoff(), 0),
        )
        self._take = client.register_script(TAKE)
        self._fallback = LocalBuckets()
        self._paused_until = 0.0

    def take(self, name: str, rate: int, cost: int) -> float:
        if time.monotonic() >= self._paused_until:
            try:
                return float(self._take([f"mibgas:rate:{name}:{rate}"], [cost / rate, BURST_SECONDS]))
            except redis.RedisError as error:
                self._paused_until = time.monotonic() + REDIS_PAUSE_SECONDS
                logger.warning("Rate limits are counted in this process, because Redis failed: %s", error)
        return self._fallback.take(name, rate, cost)


@cache
def buckets() -> LocalBuckets | RedisBuckets:
    return RedisBuckets(settings.REDIS_URL) if settings.REDIS_URL else LocalBuckets()
