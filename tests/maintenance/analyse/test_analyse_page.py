import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from maintenance.analyse.writes import KEPT, keep_life_set
from maintenance.models.life_sets import LifeSet
from tests.support.public_lives import arctic_trucks


@pytest.fixture
def post(client, engineer):
    client.force_login(engineer)
    return lambda **data: client.post(reverse("analyse"), data, follow=True)


def pasted_trucks():
    trucks = arctic_trucks()
    rows = zip(trucks.age, trucks.age_to, trucks.count, strict=True)
    return "age\tage_to\tcount\n" + "\n".join(f"{a:.1f}\t{b:.1f}\t{n:.0f}" for a, b, n in rows)


def test_pasted_bands_are_analysed_questioned_and_exported(client, post):
    address = post(text=pasted_trucks()).redirect_chain[0][0]
    page = client.get(f"{address}&law=exponential&norm=40&horizon=100").text
    assert "The lives do not agree with the law “Exponential”" in page
    assert "t = 0.94, critical value 2.01" in page
    assert "Failures expected of one position by 100: 2.42" in page  # 100 / 41.32
    assert "Replace it at" in client.get(f"{address}&preventive_cost=1&failure_cost=5").text
    export = client.get(f"{address}&table=laws&export=csv").getvalue().decode()
    assert "-113.02" in export


def test_a_bare_list_of_ages_may_have_decimal_commas(post):
    assert "Add a header" in post(text="12,5\n20\n31,25").text
    post(text="12,5\n20\n31,25", decimal=",")
    assert LifeSet.objects.get().table["age"] == [12.5, 20, 31.25]


def test_an_upload_keeps_its_name_and_its_text_stays_text(post):
    content = b"age,mode\n1,<b>x</b>\n2,<b>x</b>\n4,<b>x</b>\n"
    page = post(file=SimpleUploadedFile("pumps.csv", content)).text
    assert "pumps.csv" in page
    assert "&lt;b&gt;x" in page
    assert "<b>x" not in page


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("age\n5\n-1", "Row 3"),
        ("5\n-1", "Row 2"),
        ("", "one of the two"),
        ("1\n" * 20_001, "20,000"),
    ],
    ids=["negative", "headless", "nothing", "too long"],
)
def test_a_bad_table_is_refused_and_stays_in_the_form(post, text, words):
    response = post(text=text)
    assert words in response.text
    assert response.context["form"]["text"].value() == text
    assert not LifeSet.objects.exists()


def test_a_bad_question_is_shown_beside_the_answer(client, post):
    address = post(text="1\n2\n4").redirect_chain[0][0]
    response = client.get(f"{address}&horizon=-5&law=cauchy")
    assert set(response.context["form"].errors) == {"horizon", "law"}
    assert response.context["life"]["best"] == "weibull"


def test_a_table_is_its_owners_alone(client, post, administrator):
    address = post(text="1\n2\n4").redirect_chain[0][0]
    client.force_login(administrator)
    assert client.get(address).status_code == 404


def test_only_the_latest_tables_are_kept(engineer, clerk):
    keep_life_set(owner=clerk, name="another's", table={})
    for number in range(KEPT + 1):
        keep_life_set(owner=engineer, name=str(number), table={})
    names = set(LifeSet.objects.values_list("name", flat=True))
    assert names == {"another's", *map(str, range(1, KEPT + 1))}
