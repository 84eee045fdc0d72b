import json


def table(results, reference, settings):
    return results.table(f"{reference}.summary").rename(columns={"value": reference.name})


def files(results, reference, settings):
    return {"doubled.json": json.dumps(results.table(f"{reference}.summary").iloc[0].to_dict())}
