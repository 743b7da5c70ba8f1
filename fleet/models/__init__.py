from fleet.models.catalogue import (
    Component,
    FailureMode,
    Fitment,
    Fitting,
    Parameter,
    Unit,
    VehicleModel,
)
from fleet.models.changes import Change
from fleet.models.choices import ActionType, Cause, FailureKind, MeterStatus, Precision, Remedy
from fleet.models.depots import Depot
from fleet.models.imports import Import, ImportBlock, Job, SavedMapping, State
from fleet.models.parts import PartEvent, PartEventType, SharedParts, TrackedPart
from fleet.models.people import IdempotentRequest, Integration, Role, Token, User
from fleet.models.photos import Photo
from fleet.models.records import Action, Failure, Measurement, Reading, Transfer
from fleet.models.review import Finding, FindingKind
from fleet.models.site import Site
from fleet.models.vehicles import Vehicle

__all__ = [
    "Action",
    "ActionType",
    "Cause",
    "Change",
    "Component",
    "Depot",
    "Failure",
    "FailureKind",
    "FailureMode",
    "Finding",
    "FindingKind",
    "Fitment",
    "Fitting",
    "IdempotentRequest",
    "Import",
    "ImportBlock",
    "Integration",
    "Job",
    "Measurement",
    "MeterStatus",
    "Parameter",
    "PartEvent",
    "PartEventType",
    "Photo",
    "Precision",
    "Reading",
    "Remedy",
    "Role",
    "SavedMapping",
    "SharedParts",
    "Site",
    "State",
    "Token",
    "TrackedPart",
    "Transfer",
    "Unit",
    "User",
    "Vehicle",
    "VehicleModel",
]
