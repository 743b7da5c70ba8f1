from django.http import HttpRequest


def client_address(request: HttpRequest) -> str:
    """Behind our proxy: the last address, which it added. A client can forge those before it."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    return forwarded or str(request.META.get("REMOTE_ADDR", ""))
