"""A model's norms: where they stand, and the form that sets them."""

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request, Role, allow
from fleet.models.catalogue import VehicleModel
from fleet.ui import menu
from fleet.ui.pages import render_page
from reliability.overview.norm_forms import NormsForm
from reliability.overview.overview import Overview
from reliability.overview.panels import Panels
from reliability.overview.scope import Scope
from reliability.overview.writes import set_norms

menu.add_model_tab(gettext_lazy("Norms"), "norms", order=24)


@allow(Role.CLERK, write=Role.ENGINEER)
def norms(request: Request, model_id: int) -> HttpResponseBase:
    model = get_object_or_404(VehicleModel, pk=model_id)
    form = NormsForm(model, request.POST if request.method == "POST" else None)
    if form.is_valid():
        set_norms(model=model, norms=form.norms(), actor=request.user)
        messages.success(request, _("The norms are saved."))
        return redirect("norms", model.pk)
    panels = Panels(request, Overview(Scope(model), request.user))
    context = {
        "model": model,
        "form": form,
        "overview": panels.overview,
        "total": len(panels.checks),
        "missed": sum(check.verdict == "missed" for check in panels.checks),
        "table": panels.norms_table(50),
    }
    return render_page(request, "reliability/overview/norms.html", context)


urlpatterns = [path("models/<int:model_id>/norms/", norms, name="norms")]
