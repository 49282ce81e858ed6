from products.switching.models import SegmentSwitch


def run_segments(*segments):
    """Switch these on, beside the futures that a new instance runs."""
    for segment in segments:
        SegmentSwitch.objects.update_or_create(segment=segment, defaults={"is_running": True})
