from products.switching.running import running_with
from products.venues import segments_with


def bilateral_segments() -> list[str]:
    return list(segments_with("bilateral"))


def bilateral_trading_runs() -> bool:
    return bool(running_with("bilateral"))
