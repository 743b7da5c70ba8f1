"""Keyword rules."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import required_columns
from reliability.models.sorting import KeywordRule
from reliability.sorting.writes import RuleWriter

COLUMNS = required_columns(KeywordRule, model="T1", words="coolant leak", component="pump")
register(Kind("keyword-rules", _("Keyword rules"), KeywordRule, COLUMNS, RuleWriter))
