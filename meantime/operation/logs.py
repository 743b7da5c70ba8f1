"""Keeps secrets out of the logs."""

import logging
import os
import re

HIDDEN = "[hidden]"
SECRETS = re.compile(
    r"""
      (?P<address>://[^/\s:@]*:) [^\s]+ (?=@)            # a password in a service's URL
    | (?P<field>\b(?:key|password|secret|token)=) [^\s&'"]+
    | (?P<link>/(?:setup|invitation|reset)/) [^\s'"]+    # one-time links
    | \bmt_[\w-]{20,}                                    # integration tokens
    | \bwhsec_[\w+/=]+                                   # webhooks' signing secrets
    """,
    re.VERBOSE | re.IGNORECASE,
)


class RedactingFormatter(logging.Formatter):
    """Works on the finished text, so that tracebacks are covered too."""

    def format(self, record: logging.LogRecord) -> str:
        text = SECRETS.sub(_hide, super().format(record))
        key = os.environ.get("MEANTIME_SECRET_KEY")
        return text.replace(key, HIDDEN) if key else text


def _hide(match: re.Match[str]) -> str:
    return (match[match.lastgroup] if match.lastgroup else "") + HIDDEN
