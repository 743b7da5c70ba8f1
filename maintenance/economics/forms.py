from fleet.forms.catalogue import VehicleModelForm
from fleet.forms.kinds import KindForm


class PriceForm(KindForm):
    kind_name = "models"
    names = ("price", "resale_loss", "interest_rate", "downtime_cost")
    help_texts = VehicleModelForm.help_texts
