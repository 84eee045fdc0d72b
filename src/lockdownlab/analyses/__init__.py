"""Further questions to a study's data and results. Each folder is one `method`."""
