# What reports to expect, and how such forecasts have fared.
archive: true

analyses:
  weekly-forecast:
    title: The next four weeks
    method: forecast
    fit: cases
  forecast:
    title: The same forecast report by report, with 90% bands
    method: bands
    fit: cases
    forecast: weekly-forecast
    ahead: 28
  backtest:
    title: How past forecasts would have fared
    method: backtest
    fit: cases
    forecast: weekly-forecast
    ahead: 28
    origins: 10
    origin_as: last_report
  track-record:
    title: How the forecasts of earlier runs have fared
    method: track-record
    forecast: weekly-forecast

if_given:
  data.deaths:
    analyses: {weekly-forecast: {follows: {deaths: [reports, active, admissions, patients]}}}
  data.patients:
    analyses: {weekly-forecast: {follows: {patients: [reports, admissions]}}}
  fits.cases.by_region:
    analyses: {forecast: {regions: 3}, backtest: {regions: 3}}
