# Written by `uv run python .ci/write_envs.py`, from the code's imports and uv.lock.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip: # conda-forge often lacks the locked versions, and its builds could give other digits
      - charset-normalizer==3.5.3
      - deap==1.4.4
      - highspy==1.16.1
      - ipykernel==7.4.0
      - jupyter-client==8.10.0
      - llvmlite==0.50.0
      - matplotlib==3.11.2
      - nbclient==0.11.0
      - nbconvert==7.18.0
      - nbformat==5.11.1
      - numba==0.68.1
      - numpy==2.4.6
      - pandas==3.1.2
      - platformdirs==4.16.0
      - polars==2.2.0
      - pulp==3.3.2
      - pydantic==2.14.4
      - pydantic-core==2.50.5
      - python-calamine==0.11.0
      - ruamel-yaml==0.19.1
      - scipy==1.17.1
      - tqdm==4.70.2
