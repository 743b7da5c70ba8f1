from fleet.discovery import submodules

submodules(__name__)
