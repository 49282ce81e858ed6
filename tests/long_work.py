from common import long_work


def finished(client, response):
    """Does the background task that the response leads to, and opens its page."""
    assert "/longtask/" in response["Location"]
    long_work.do_due()
    return client.get(response["Location"])
