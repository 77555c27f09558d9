"""The method of Herak et al. (2021): hypocentre, isoseismal radii, and their magnitudes."""
