# yaml-language-server: $schema=schemas/config.json
# Every file in studies/ is a study.
format: 1

# A variant is a study that extends another. results/diffs/ then shows what it changes:
# studies:
#   lower-reporting:
#     extends: hospital
#     parameters: {reporting_share: 0.25}
