"""When a satellite on a repeating ground track is in view of a site."""

import numpy as np

STEPS = 720  # in a day
_EARTH_RADIUS, _GM, _SIDEREAL_DAY = 6378.137, 398600.44, 86164.1  # km, km³/s², s
_LOWEST_ELEVATION = np.radians(10)


def in_view(
    orbits_per_day: int, inclination: float, latitude: float, longitude: float = 0
) -> np.ndarray:
    """The steps, for a circular orbit round a spherical Earth. Angles are in degrees."""
    tilt, north, east = np.radians([inclination, latitude, longitude])
    day = 2 * np.pi * np.arange(STEPS) / STEPS
    radius = (_GM * (_SIDEREAL_DAY / orbits_per_day / (2 * np.pi)) ** 2) ** (1 / 3)
    along = orbits_per_day * day
    satellite = radius * np.array(
        [np.cos(along), np.sin(along) * np.cos(tilt), np.sin(along) * np.sin(tilt)]
    )
    up = np.array([np.cos(day + east), np.sin(day + east), np.full(STEPS, np.tan(north))]) * np.cos(
        north
    )
    sight = satellite - _EARTH_RADIUS * up
    elevation = np.arcsin((sight * up).sum(axis=0) / np.linalg.norm(sight, axis=0))
    return np.flatnonzero(elevation >= _LOWEST_ELEVATION)
