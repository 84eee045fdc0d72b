# Written by `uv run python .ci/write_envs.py`, from the code's imports and uv.lock.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip: # conda-forge often lacks the locked versions, and its builds could give other digits
      - deap==1.4.4
      - highspy==1.16.1
      - llvmlite==0.50.0
      - numba==0.68.1
      - numpy==2.4.6
      - pandas==3.1.2
      - platformdirs==4.16.0
      - pulp==3.3.2
      - pydantic==2.14.4
      - pydantic-core==2.50.5
      - scipy==1.17.1
      - tqdm==4.70.2
