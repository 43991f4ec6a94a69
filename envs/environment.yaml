# conda env create -f envs/environment.yaml && conda activate hdcoint
name: hdcoint
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e ..
