# What holds for the claims of all five papers.
claims_note: >-
  We read these papers as text only, without their images and supplements. Where we say that we
  lack a curve or a value, the authors may well have published it there.
