"""The network that a run uses: the city's own files if they exist, else a stand-in."""

from pathlib import Path

import numpy as np
import xarray as xr

from selfreset.parameters.city import City
from selfreset.streets.districts.quarter import DISC_SHARE, with_disc
from selfreset.streets.loading import load_streets
from selfreset.streets.network import Streets
from selfreset.streets.roads import distances_from, open_roads, start_junction
from selfreset.streets.stand_in import stand_in_city

_STATION = (48.1402, 11.5600)
_STATION_REACH_KM = 0.5
_MUNICH_LATITUDES, _MUNICH_LONGITUDES = (48.061, 48.249), (11.360, 11.723)
_MUNICH_AREA_KM2 = 310.7


def prepare_city(city: City) -> xr.Dataset:
    """The network with a quarter, and attributes that say plainly what is real in it."""
    network = Path(city.network).expanduser()
    name = city.place.split(",")[0].strip() if city.place else network.name.split(".")[0]
    real = network.exists()
    outlined = real and _missing_quarter(city) is None
    if real:
        district = {"districts": city.districts, "quarter": city.quarter} if outlined else {}
        streets = load_streets(
            network, ways=city.ways, largest_file_mib=city.largest_file_mib, **district
        )
    else:
        streets = stand_in_city(centre=city.start or (0.0, 0.0))
    start = start_junction(streets, open_roads(streets, one_way=False), city.start)
    quarter_notice = streets.facts.get("quarter_notice", "")
    if not outlined:
        streets = with_disc(streets, start)
        quarter_notice = _quarter_notice(city) if real else ""
    return streets.to_dataset().assign_attrs(
        city_name=name,
        is_munich=int(real and is_munich(streets)),
        made_up_quarter=int(not outlined),
        remedy="" if real else _remedy(city),
        network_label=name if real else f"not {name} but a stand-in; {_remedy(city)}",
        notice=streets.facts["notice"] if real else _stand_in_notice(city, name),
        quarter_notice=quarter_notice,
    )


def is_munich(streets: Streets) -> bool:
    """Does the network hold the central station, and cover most of the city's area?"""
    if distances_from(streets, *_STATION).min() > _STATION_REACH_KM:
        return False
    within = (streets.latitude == streets.latitude.clip(*_MUNICH_LATITUDES)) & (
        streets.longitude == streets.longitude.clip(*_MUNICH_LONGITUDES)
    )
    square_kilometres = np.unique(np.floor(streets.position[within]), axis=0)
    return len(square_kilometres) > _MUNICH_AREA_KM2 * 2 / 3


def _missing_quarter(city: City) -> str | None:
    if city.quarter is None:
        return "The city names no quarter"
    if city.districts is None:
        return f"The city names no districts file that outlines {city.quarter}"
    if not Path(city.districts).expanduser().exists():
        return f"The districts file {city.districts} is missing"
    return None


def _quarter_notice(city: City) -> str:
    return (
        f"{_missing_quarter(city)}, so preferred rides end in a made-up quarter: a disc that holds "
        f"about {DISC_SHARE:.0%} of the junctions. For a real one, give districts and quarter."
    )


def _stand_in_notice(city: City, name: str) -> str:
    return (
        f"This is not {name}: the streets are a generated stand-in, since the street file is "
        f"missing. For the real city, {_remedy(city)}."
    )


def _remedy(city: City) -> str:
    needed = [("a place", city.place), ("download: true", city.download)]
    settings = " and ".join(setting for setting, given in needed if not given)
    return f"supply {city.network} or run online" + (settings and f" with {settings}")
