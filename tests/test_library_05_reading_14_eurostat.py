"""Exported from nbs/library/05_reading/14_eurostat.ipynb. Edit the notebook, not this file."""

import pytest

from cmar._reading.eurostat import MONTHS, combine, parse_reply


def test_replies_are_parsed_and_rebased():
    lines = ["DATAFLOW,freq,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG"] + [
        f"MADE-UP,M,I21,{geo},{month},{level + t},"
        for geo, level in [("AT", 68), ("BE", 268), ("DE", 868)]
        for t, month in enumerate(MONTHS)
    ]
    reply = parse_reply("\r\n".join(lines).encode())
    x = combine(reply, reply)
    assert x[0].to_dict("list") == {
        "Belgium": [67, 268],
        "Germany": [86.8, 868],
        "Austria": [34, 68],
    }
    with pytest.raises(ValueError, match="run from 2000-02"):
        parse_reply("\n".join(line for line in lines if "2000-01" not in line).encode())
