import pytest
from hypothesis import given
from hypothesis import strategies as st

import core
import resources
from core.model.notation import Notation
from core.report import words
from core.report.content.assembly import build_report
from core.report.document import Table
from core.report.drawing import Label, text_width
from core.report.formats.paging import paginate


@pytest.mark.parametrize(
    ("cell", "values", "texts"),
    [
        (words.amount_cell, [4, 1.5, 1200], ["4.0", "1.5", "1,200.0"]),
        (words.estimate_cell, [4.26, 1200.49], ["4", "1,200"]),
        (words.reliability_cell, [0.93, 0.9999871], ["0.9300000", "0.9999871"]),
        (words.share_cell, [0.5, 0.000487], ["50.00 %", "0.05 %"]),
        (words.share_cell, [0.5, 0.99999], ["50.000 %", "99.999 %"]),
    ],
)
def test_a_column_has_one_number_of_decimals(cell, values, texts):
    assert [row[0].text for row in Table("", [""], [[cell(value)] for value in values]).rows] == texts


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("90k", 90_000),
        ("€1.5M", 1_500_000),
        ("MTBF 30..50k h", {"mtbf": {"interval": [30_000, 50_000]}}),
        ("500..2k", {"interval": [500, 2000]}),
        ("30k-50k", {"interval": [30_000, 50_000]}),
        ("Weibull 1.6; 42k", {"weibull": {"shape": 1.6, "scale": 42_000}}),
    ],
)
def test_thousands_and_millions(text, value):
    assert Notation().parse(text) == value


@pytest.mark.parametrize("text", ["2 /year", "0.03..0.07 /year", "25 FPMH"])
def test_a_rate_comes_back_in_its_own_unit(text):
    assert Notation().format(Notation().parse(text)) == text


@pytest.mark.parametrize(
    ("read", "text"), [(Notation.parse, "2m"), (Notation.parse, "5kg"), (Notation.parse_wait, "3M")]
)
def test_a_letter_that_could_be_a_unit_is_no_factor(read, text):
    with pytest.raises(core.InputError):
        read(Notation(), text)


@given(st.lists(st.floats(1e-9, 1e15), min_size=2, max_size=2), st.sampled_from([".,", ",.", ",\u202f", ".’"]))
def test_grouped_figures_read_back(ends, marks):
    notation, span = Notation(*marks), {"interval": sorted(ends)}
    for value in (ends[0], span, {"mtbf": span}, {"normal": ends}, {"weibull": {"shape": ends[0], "scale": ends[1]}}):
        assert notation.parse(notation.format(value)) == value


@pytest.mark.parametrize("name", ["data-centre", "cooling-plant", "bridge"])
def test_the_first_page_is_enough_for_a_manager_and_every_page_has_the_number(name):
    block = {"number": "RAM-7", "revision": "B", "author": "the author"}
    project = core.Project.from_dict(core.load(resources.example_path(name)).to_dict() | {"report": block})
    result = core.solve(project)
    pages = paginate(build_report(project, result), 794, 1123, lambda *text: 0.9 * text_width(*text))
    texts = [[shape.text for shape in page.shapes if isinstance(shape, Label)] for page in pages]
    assert all("RAM-7 · Rev. B" in page for page in texts)
    assert {"Proven optimal", "the author", "Approved by", "What to buy", "Cost", result.design[-1].block} <= set(
        texts[0]
    )
    assert [inset.bottom for inset in pages[0].insets] == [pages[0].insets[0].drawing.height]
