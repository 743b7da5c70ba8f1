from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request
from fleet.ui.tables import Column, Table
from fleet.views.integrations import add_tab
from integrations.common import journal, pages
from integrations.folders.forms import FolderForm
from integrations.models.folders import Folder

add_tab(gettext_lazy("Watched folders"), "folders", order=20, also=["folder", "folder-new"])


@pages.for_whole_fleet
def folders(request: Request) -> HttpResponseBase:
    rows = list(Folder.objects.all())
    columns = [
        Column("path", _("Folder"), link=lambda row: reverse("folder", args=[row.pk])),
        Column("mapping", _("Saved mapping"), wide=True),
        pages.state_column(),
        Column("imported_at", _("Last import"), "datetime", wide=True),
        Column("waiting", _("Files waiting"), "integer", value=lambda f: len(f.waiting), wide=True),
        Column("failed_files", _("Files in “failed”"), "integer", wide=True),
        pages.switch_column(request, "folder"),
    ]
    context = {
        "table": Table(request, rows, columns, name="folders") if rows else None,
        "journal": pages.journal_table(request, journal.FOLDERS, _("File")),
    }
    return pages.render_part(request, "folders", context)


@pages.for_whole_fleet
def folder(request: Request, number: int | None = None) -> HttpResponseBase:
    row = None if number is None else get_object_or_404(Folder, pk=number)
    if row and "action" in request.POST:
        return pages.switch(request, row, "folders")
    title = str(row or _("Watch a folder"))
    form = FolderForm(request.POST or None, instance=row or Folder(language=request.LANGUAGE_CODE))
    if form.is_valid():
        form.save()
        return pages.saved(request, "folders")
    return pages.render_form(request, form, title, "folders")


urlpatterns = [
    path("integrations/folders/", folders, name="folders"),
    path("integrations/folders/new/", folder, name="folder-new"),
    path("integrations/folders/<int:number>/", folder, name="folder"),
]
