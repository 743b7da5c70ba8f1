"""Running a site: health, metrics, logs, headers, static files and backups."""
