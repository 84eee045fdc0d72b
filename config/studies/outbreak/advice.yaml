# The advice: what to do from today until the next review.
analyses: {}
