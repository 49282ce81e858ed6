from django.urls import path

from agents.sign_in import authenticator_pages, views

portal = [path("login/", views.PortalSignIn.as_view(), name="login")]
# Staff and agents' users share these.
public = [
    path("sign-in/code/", views.code_step, name="sign_in_code"),
    path("sign-in/enrol/", views.enrol_step, name="sign_in_enrol"),
    path("sign-in/certificate/", views.certificate_step, name="sign_in_certificate"),
    path("sign-in/forgotten/", views.forgotten_password, name="forgotten_password"),
    path("sign-in/reset/<uidb64>/<token>/", views.NewPassword.as_view(), name="password_reset"),
    path("security/", authenticator_pages.security, name="security"),
    path("security/authenticator/", authenticator_pages.set_up, name="set_up_authenticator"),
]
