# What reports to expect, and how such forecasts have fared.
analyses:
  forecast:
    title: Reports to expect, with 90% bands
    method: bands
    fit: cases
    draws: posterior
    ahead: 28
  backtest:
    title: How past forecasts would have fared
    method: backtest
    fit: cases
    ahead: 14
    origin_as: last_report

if_given:
  fits.cases.by_region:
    analyses: {forecast: {regions: 3}, backtest: {regions: 3}}
