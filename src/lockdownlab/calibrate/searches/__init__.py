"""The methods that estimate a fit's parameters, one a folder."""
