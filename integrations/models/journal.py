from django.db import models


class Entry(models.Model):
    """A success or an error of one part. When it happens again, it is counted."""

    part = models.CharField(max_length=10)
    subject = models.CharField(max_length=255)
    ok = models.BooleanField()
    # A sentence in English, translated when it is shown, and what others said or wrote.
    text = models.TextField()
    detail = models.TextField()
    at = models.DateTimeField()
    times = models.PositiveIntegerField()

    class Meta:
        ordering = ["-at"]
        constraints = [
            models.UniqueConstraint(name="entry_once", fields=["part", "subject", "text"])
        ]

    def __str__(self) -> str:
        return self.text
