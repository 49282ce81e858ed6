"""How a person proves who they are: password, authenticator, lockout and reset."""
