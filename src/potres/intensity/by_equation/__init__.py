"""Mw and epicentre from all the points, by an equation calibrated on earthquakes of known Mw."""
