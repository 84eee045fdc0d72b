# Written by `uv run python .ci/write_envs.py`, from the code's imports and uv.lock.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip: # conda-forge often lacks the locked versions, and its builds could give other digits
      - jinja2==3.1.6
      - llvmlite==0.50.0
      - markupsafe==3.0.4
      - matplotlib==3.11.2
      - numba==0.68.1
      - numpy==2.4.6
      - pandas==3.1.2
      - pillow==13.0.0
      - platformdirs==4.16.0
      - pydantic==2.14.4
      - pydantic-core==2.50.5
      - ruamel-yaml==0.19.1
      - scipy==1.17.1
