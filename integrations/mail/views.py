from django.conf import settings
from django.contrib import messages
from django.core.mail import send_mail
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.access import Request
from fleet.views.integrations import add_tab
from integrations.common import journal, pages
from integrations.models.mail import MailHold

add_tab(gettext_lazy("E-mail"), "mail", order=50)


@pages.for_whole_fleet
def mail(request: Request) -> HttpResponseBase:
    if request.POST.get("action") == "resume":
        MailHold.objects.all().delete()
        return pages.saved(request, "mail")
    if request.method == "POST" and settings.EMAIL_ENABLED:
        _send_test(request)
        return redirect("mail")
    context = {
        "enabled": settings.EMAIL_ENABLED,
        "held": MailHold.objects.exists(),
        "journal": pages.journal_table(request, journal.MAIL, _("Recipient")),
    }
    return pages.render_part(request, "mail", context)


def _send_test(request: Request) -> None:
    if not request.user.email:
        messages.error(request, _("First give your e-mail address in your profile."))
        return
    subject, body = _("Meantime: a test message"), _("E-mail from Meantime reaches you.")
    try:
        send_mail(subject, body, None, [request.user.email])
    except OSError:
        messages.error(request, _("The message was not sent."))
    else:
        messages.success(request, _("The mail server took the message."))


urlpatterns = [path("integrations/mail/", mail, name="mail")]
