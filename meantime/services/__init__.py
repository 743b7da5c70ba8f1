"""The embedded PostgreSQL and Redis-protocol servers, and the processes that `serve` watches."""
