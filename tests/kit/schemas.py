"""Holds output to the schemas in schemas/."""
import functools
import json

import jsonschema

from kit import ROOT

FOLDER = ROOT / "schemas"


def closed(schema):
    """Users must allow for new members. The tests do not, so that each gets into its schema."""
    return {"additionalProperties": False, **schema} if "properties" in schema else schema


@functools.cache
def validator(name):
    """With the shared definitions put inside it, so that nothing has to be fetched."""
    text = (FOLDER / f"{name}.json").read_text().replace("common.json#/", "#/$defs/common/")
    common = (FOLDER / "common.json").read_text().replace('"#/', '"#/$defs/common/')
    schema = json.loads(text, object_hook=closed)
    schema.setdefault("$defs", {})["common"] = json.loads(common, object_hook=closed)
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def validate(name, *documents):
    assert documents
    for document in documents:
        for error in validator(name).iter_errors(document):
            raise AssertionError(f"schemas/{name}.json, {error.json_path}: {error.message}")
