"""Join the studies' claims into `results/claims.csv`."""

import pandas as pd

from lockdownlab.csv_file import read_texts, write_csv
from lockdownlab.report.claims import ledger
from lockdownlab.steps.job import Job, main


def join_claims(job: Job) -> None:
    claims = [read_texts(job.output.parent / x / "claims.csv") for x in job.settings["studies"]]
    write_csv(job.output, ledger(pd.concat(claims) if claims else pd.DataFrame()))


if __name__ == "__main__":
    main(join_claims)
