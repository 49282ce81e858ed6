"""A signing key that never leaves its PKCS#11 device (rule 6.2.5)."""

import fcntl
import os
import threading
from functools import cache
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric.padding import PKCS1v15
from django.conf import settings
from django.utils.translation import gettext as _

from common.errors import Refused

try:
    import pkcs11
except ImportError:
    pkcs11 = None  # type: ignore[assignment]


class Device:
    """Connects on first use, and signs as an RSA key of `cryptography` does, so signxml takes it for one."""

    _key: Any
    _certificates: tuple[x509.Certificate, ...]

    def __init__(self, module: str, token_label: str, key_label: str, pin: str) -> None:
        self.module, self.token_label, self.key_label, self._pin = module, token_label, key_label, pin
        self._pin_was_refused = False
        self._forget_session()
        os.register_at_fork(after_in_child=self._forget_session)

    def certificates(self) -> tuple[x509.Certificate, ...]:
        with self._lock:
            if self._key is None:
                self._connect()
            return self._certificates

    def sign(self, data: bytes, padding: PKCS1v15, algorithm: hashes.HashAlgorithm) -> bytes:
        if not (isinstance(padding, PKCS1v15) and isinstance(algorithm, hashes.SHA256)):
            raise ValueError("The device signs only with RSA-SHA256.")
        with self._lock:
            if self._key is not None:
                try:
                    return self._sign(data)
                except Refused:
                    # A device that was restarted or unplugged has dropped the session.
                    self._key = None
            self._connect()
            return self._sign(data)

    def _forget_session(self) -> None:
        """A child process may use neither its parent's session nor its lock."""
        self._lock = threading.Lock()
        self._key = None
        self._certificates = ()

    def _sign(self, data: bytes) -> bytes:
        try:
            return self._key.sign(data, mechanism=pkcs11.Mechanism.SHA256_RSA_PKCS)
        except pkcs11.PKCS11Error as error:
            raise _failure(error) from error

    def _connect(self) -> None:
        if pkcs11 is None:
            raise Refused("no_certificate", _("A signing device needs the package's extra: install mibgas[pkcs11]."))
        # One process at a time: signing in rewrites the token's state, and another may then find no token.
        with (settings.DATA_DIR / "signing-device.lock").open("w") as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            try:
                self._open_session()
            except (pkcs11.PKCS11Error, ValueError) as error:
                raise _failure(error) from error

    def _open_session(self) -> None:
        session = self._sign_in(self._token())
        found = session.get_objects({pkcs11.Attribute.CLASS: pkcs11.ObjectClass.CERTIFICATE})
        encoded = [each[pkcs11.Attribute.VALUE] for each in list(found)]
        self._certificates = tuple(map(x509.load_der_x509_certificate, encoded))
        self._key = self._only_key(session)

    def _token(self) -> Any:
        library = pkcs11.lib(self.module)
        # Drops whatever is left of a broken session or of a parent process's.
        library.reinitialize()
        tokens = list(library.get_tokens(token_flags=pkcs11.TokenFlag.TOKEN_INITIALIZED))
        chosen = [token for token in tokens if self.token_label in ("", token.label)]
        if len(chosen) != 1:
            detail = _("MIBGAS_PKCS11_TOKEN must name one token of the signing device. It has: %s.")
            raise Refused("no_certificate", detail % (", ".join(token.label for token in tokens) or _("none")))
        return chosen[0]

    def _sign_in(self, token: Any) -> Any:
        """A token locks itself after a few wrong PINs, and jobs would use those up in seconds."""
        if token.flags & (pkcs11.TokenFlag.USER_PIN_FINAL_TRY | pkcs11.TokenFlag.USER_PIN_LOCKED):
            detail = _("The signing device is locked, or one wrong PIN from it. Sign in to it with its own tool.")
            raise Refused("bad_certificate", detail)
        if self._pin and not self._pin_was_refused:
            try:
                return token.open(user_pin=self._pin)
            except (pkcs11.PinIncorrect, pkcs11.PinInvalid, pkcs11.PinLenRange):
                self._pin_was_refused = True
        raise Refused("bad_certificate", _("MIBGAS_SIGNING_PASSWORD is not the PIN of the signing device."))

    def _only_key(self, session: Any) -> Any:
        wanted = {pkcs11.Attribute.CLASS: pkcs11.ObjectClass.PRIVATE_KEY, pkcs11.Attribute.KEY_TYPE: pkcs11.KeyType.RSA}
        keys = list(session.get_objects(wanted))
        chosen = [key for key in keys if self.key_label in ("", key.label)]
        if len(chosen) != 1 or not hasattr(chosen[0], "sign"):
            detail = _("MIBGAS_PKCS11_KEY must name one RSA signing key of the token. It has: %s.")
            raise Refused("no_certificate", detail % (", ".join(sorted(key.label for key in keys)) or _("none")))
        return chosen[0]


@cache
def device_at(module: str, token_label: str, key_label: str, pin: str) -> Device:
    return Device(module, token_label, key_label, pin)


def _failure(error: Exception) -> Refused:
    return Refused("no_certificate", _("The signing device cannot be used: %s.") % (str(error) or type(error).__name__))
