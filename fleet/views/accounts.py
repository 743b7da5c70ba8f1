"""Logging in and out, passwords, and a user's own settings."""

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as django_views
from django.contrib.auth.forms import PasswordChangeForm
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.views import i18n
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, allow, public
from fleet.forms.people import FirstAdministratorForm, ProfileForm
from fleet.models.people import User
from fleet.models.vehicles import Vehicle
from fleet.ui.pages import render_page
from fleet.writes.people import create_first_administrator, save_preferences, setup_key


@allow(Role.CLERK)
def start(request: Request) -> HttpResponseBase:
    if not request.user.is_manager:
        return redirect("home")
    # The overview leads an empty installation through its first steps.
    return redirect("decisions" if Vehicle.objects.exists() else "overview")


@public
def log_in(request: HttpRequest) -> HttpResponseBase:
    context = {"nobody_yet": not User.objects.exists(), "roles": Role.choices}
    view = django_views.LoginView.as_view(
        template_name="fleet/people/login.html", extra_context=context
    )
    return view(request)


@public
def setup(request: HttpRequest, key: str) -> HttpResponseBase:
    expected = setup_key()
    if expected is None:
        return redirect("login")
    if not constant_time_compare(key, expected):
        raise Http404
    form = FirstAdministratorForm(request.POST or None)
    if form.is_valid():
        user = create_first_administrator(user=form.save(commit=False))
        auth.login(request, user, backend="django.contrib.auth.backends.ModelBackend")
        return redirect("start")
    return render(request, "fleet/people/setup.html", {"form": form})


@allow(Role.CLERK)
def profile(request: Request) -> HttpResponseBase:
    form = ProfileForm(request.POST or None, instance=User.objects.get(pk=request.user.pk))
    if not settings.EMAIL_ENABLED:
        del form.fields["digest"]
    if form.is_valid():
        save_preferences(user=request.user, **form.cleaned_data)
        messages.success(request, _("Saved."))
        return redirect("profile")
    return render_page(request, "fleet/people/profile.html", {"form": form})


@allow(Role.CLERK)
def change_password(request: Request) -> HttpResponseBase:
    form = PasswordChangeForm(request.user, request.POST or None)
    if form.is_valid():
        auth.update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password is changed."))
        return redirect("profile")
    page = {"title": _("Change your password"), "form": form, "cancel": reverse("profile")}
    return render_page(request, "form_page.html", page)


@public
def reset_password(request: HttpRequest) -> HttpResponseBase:
    if not settings.EMAIL_ENABLED:
        return render(request, "fleet/people/reset.html")
    view = django_views.PasswordResetView.as_view(
        template_name="fleet/people/reset.html",
        subject_template_name="fleet/people/reset_subject.txt",
        email_template_name="fleet/people/reset_mail.txt",
        success_url=reverse("password-reset") + "?sent=1",
    )
    return view(request)


@public
def choose_password(request: HttpRequest, uidb64: str, token: str) -> HttpResponseBase:
    view = django_views.PasswordResetConfirmView.as_view(
        template_name="fleet/people/reset_choose.html", success_url=reverse("login") + "?reset=1"
    )
    return view(request, uidb64=uidb64, token=token)


@public
@require_POST
def set_language(request: HttpRequest) -> HttpResponseBase:
    language = request.POST.get("language")
    if isinstance(request.user, User) and language in dict(settings.LANGUAGES):
        save_preferences(user=request.user, language=language)
    return i18n.set_language(request)


urlpatterns = [
    path("", start, name="start"),
    path("login/", log_in, name="login"),
    path("logout/", public(django_views.LogoutView.as_view()), name="logout"),
    path("setup/<str:key>/", setup, name="setup"),
    path("profile/", profile, name="profile"),
    path("profile/password/", change_password, name="password-change"),
    path("password/", reset_password, name="password-reset"),
    path("reset/<str:uidb64>/<str:token>/", choose_password, name="password-choose"),
    path("language/", set_language, name="set-language"),
]
