"""Exported from nbs/library/05_reading/05_publishers.ipynb. Edit the notebook, not this file."""

from cmar._reading.cells import from_text
from cmar._reading.publishers import recognise


def test_publishers_are_known_by_their_headers():
    for header, name in {
        "DATAFLOW,FREQ: Frequency,TIME_PERIOD: Time period,OBS_VALUE: Observation value": "SDMX",
        "FREQ:Frequency,REF_AREA:Reference area,Series,2000-Q1": "BIS",
        "Country Name,Country Code,Indicator Name,Indicator Code,1960": "World Bank",
        "freq,unit,geo\\TIME_PERIOD\t2000\t2001": "Eurostat TSV",
        "date,country,series,value": "",
    }.items():
        assert recognise(from_text(header))[1].name == name, header
