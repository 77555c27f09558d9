import json
from importlib.util import find_spec
from pathlib import Path

import jsonschema
import pytest
import yaml
from helpers import ROOT, replace_in

import potres
from potres.project import metadata
from potres.project.layout import Edition
from potres.project.sources import Study
from potres.project.terms import overall_licence, stated_licence


def under(*licences):
    return [Study(f"s{n}", licence=licence) for n, licence in enumerate(licences)]


@pytest.mark.parametrize(
    ("licences", "whole"),
    [
        (["CC0-1.0", "public-domain", "CC-BY-3.0"], "CC-BY-4.0"),
        (["CC-BY-4.0", "CC-BY-SA-3.0"], "CC-BY-SA-3.0"),
        (["CC-BY-SA-3.0", "CC-BY-SA-4.0"], "CC-BY-SA-4.0"),
        (["CC-BY-4.0", "ODbL-1.0"], "ODbL-1.0"),
        (["CC-BY-4.0", "CC-BY-NC-3.0"], "CC-BY-NC-4.0"),
        (["non-commercial", "CC-BY-NC-SA-4.0"], "CC-BY-NC-SA-4.0"),
    ],
)
def test_the_licence_is_one_that_every_source_allows(licences, whole):
    assert overall_licence(under(*licences)) == overall_licence(under(*licences[::-1])) == whole


@pytest.mark.parametrize(
    "licences",
    [
        ["CC-BY-SA-4.0", "ODbL-1.0"],
        ["CC-BY-SA-3.0", "non-commercial"],
        ["CC-BY-SA-1.0", "CC-BY-SA-4.0"],
        ["CC-BY-ND-4.0"],
    ],
)
def test_terms_that_exclude_each_other_are_refused(licences):
    with pytest.raises(potres.PotresError, match="No one licence"):
        overall_licence(under(*licences))


def test_a_build_with_unknown_terms_states_no_licence():
    assert stated_licence(under("CC-BY-4.0", None), []) is None
    assert stated_licence(under("CC-BY-4.0", None), ["s1"]) == "CC-BY-4.0"


def test_the_descriptor_meets_the_profile_that_it_names():
    package = json.loads((ROOT / "datapackage.json").read_bytes())
    profile = Path(find_spec("dplib").origin).parent / package["$schema"].partition(".org/")[2]
    jsonschema.Draft4Validator(json.loads(profile.read_bytes())).validate(package)
    tables = [each for each in package["resources"] if "schema" in each]
    assert {each["profile"] for each in tables} == {"tabular-data-resource"}


def test_people_have_given_and_family_names_and_a_true_orcid(file):
    # The identifier is ORCID's own example.
    person = "{given: Given, family: Family, orcid: 0000-0002-1825-0097}"
    path = file((ROOT / "params.yaml").read_bytes(), "params.yaml")
    replace_in(path, "[The potres contributors]", f"[{person}, An agency]")
    package = metadata.package_of(Edition(path.parent))
    assert yaml.safe_load(metadata.citation_file(package, []))["authors"] == [
        {
            "given-names": "Given",
            "family-names": "Family",
            "orcid": "https://orcid.org/0000-0002-1825-0097",
        },
        {"name": "An agency"},
    ]
    assert json.loads(metadata.zenodo_file(package, []))["creators"][0]["name"] == "Family, Given"
    replace_in(path, "0097", "0098")
    with pytest.raises(potres.InputError, match="not an ORCID"):
        metadata.package_of(Edition(path.parent))
