# Written by `uv run python .ci/write_envs.py`, from the code's imports and uv.lock.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip: # conda-forge often lacks the locked versions, and its builds could give other digits
      - charset-normalizer==3.5.3
      - numpy==2.4.6
      - pandas==3.1.2
      - polars==2.2.0
      - pydantic==2.14.4
      - pydantic-core==2.50.5
      - python-calamine==0.11.0
      - scipy==1.17.1
