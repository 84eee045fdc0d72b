"""What every paper's ledger and page must keep to."""

import re

from lockdownlab.config.project import BUNDLE
from lockdownlab.report.listing import figures_of, tables_of


def assert_fair(study):
    claims, settings = study.claims(), study.settings
    assert 3 <= (claims["headline"] == "true").sum() <= 6
    assert not claims["note"].str.contains("No cause is on record").any()
    ours = claims[claims["evidence"].isin(["assumed", "tuned"])]
    assert ours["note"].str.contains("Rests on").all()
    tolerances = {row.tolerance for claim in settings.claims for row in claim.rows()}
    assert tolerances <= {None, "printed", "about"}
    assert "A constant of the study" not in study.table("assumptions").markdown()

    page = (BUNDLE / f"docs/studies/{study.name}.md").read_text("utf-8")
    index = page.partition("| The paper's | Ours |")[2].partition("\n\n")[0]
    named = set(re.findall(r"`([^`]+)`", index))
    assert set(figures_of(settings)) <= named <= {*figures_of(settings), *tables_of(settings)}
