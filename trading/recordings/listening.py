"""Written and reasoned requests to listen, and the Market Supervisor's decision on them."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right, owned_by
from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from trading.models import ListeningRequest, Recording
from trading.recordings.access import require_kept

Status = ListeningRequest.Status
MAX_REASON = 2000
# Those who speak to the Operations Centre. A read-only user cannot bind its agent to a request.
RIGHT_TO_ASK = Right.TRADE
ACCEPTED = gettext_noop("Your request to listen to recording %(recording)s has been accepted. %(answer)s")
REJECTED = gettext_noop("Your request to listen to recording %(recording)s has been rejected: %(answer)s")


def request_for_agent(actor: Actor, recording_id: int, reason: str, *, transcript: bool = False) -> ListeningRequest:
    recording = owned_by(actor, Recording.objects.filter(pk=recording_id)).first()
    if recording is None:
        raise Refused("unknown_recording", _("The agent has no such recording (rule 5.3)."), status=404)
    return _request(User.objects.filter(pk=actor.user_id or 0).first(), actor.agent_id, recording, reason, transcript)


def request_for_staff(user: User, recording: Recording, reason: str, *, transcript: bool = False) -> ListeningRequest:
    return _request(user, None, recording, reason, transcript)


@back_office_transaction()
def decide(user: User | None, request: ListeningRequest, *, accept: bool, answer: str) -> None:
    """No user means the system."""
    request.refresh_from_db()
    if request.status != Status.PENDING:
        raise Refused("already_decided", _("The request has already been decided."), status=409)
    if user and request.requested_by_id == user.pk:
        raise Refused("own_request", _("Another supervisor must decide your own request."), status=403)
    if not accept and not answer.strip():
        raise BadFields({"answer": _("A rejection must give its objective causes (rule 5.3).")})
    request.status = Status.ACCEPTED if accept else Status.REJECTED
    request.decided_by, request.decided_at, request.answer = user, clock.now(), answer.strip()
    request.save()
    audit.record(user, f"listening_request.{request.status}", request)
    if request.agent_id:
        words = ACCEPTED if accept else REJECTED
        tell(request.agent_id, Topic.MARKET, words, user, recording=request.recording_id, answer=request.answer)


@back_office_transaction()
def _request(
    user: User | None, agent_id: int | None, recording: Recording, reason: str, transcript: bool
) -> ListeningRequest:
    if not reason.strip():
        raise BadFields({"reason": _("A request must give its reasons (rule 5.3).")})
    require_kept(recording)
    waiting = recording.requests.filter(agent=agent_id, status__in=[Status.PENDING, Status.ACCEPTED])
    if (waiting if agent_id else waiting.filter(requested_by=user)).exists():
        raise Refused("already_requested", _("Your earlier request for this recording is still open."), status=409)
    request = recording.requests.create(
        agent_id=agent_id, requested_by=user, requested_at=clock.now(), reason=reason.strip(), transcript=transcript
    )
    audit.record(user, "listening_request.made", request, recording=recording.pk)
    return request
