# The dependencies of pyproject.toml, for conda. Then: pip install --no-deps -e .
name: sncg
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - anywidget>=0.9.13
      - igraph>=0.11.8
      - ipykernel>=7.1
      - ipywidgets>=8.1.5
      - jupyterlab>=4.3
      - loky>=3.5
      - networkx>=3.4.2
      - numba>=0.61.2
      - numpy>=2.0
      - openpyxl>=3.1
      - pandas>=2.2.3
      - plotly>=6.1.1
      - pooch>=1.8.2
      - psutil>=6.0
      - scipy>=1.14
      - tqdm>=4.66
