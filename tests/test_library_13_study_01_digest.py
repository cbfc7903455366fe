"""Exported from nbs/library/13_study/01_digest.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._study.digest import digest


def test_a_digest_follows_the_code_and_its_settings():
    def make(scale, log):
        def draw(rng):
            log.append(1)
            return scale * rng.normal()

        return draw

    assert digest(make(2.0, [])) == digest(make(2.0, [1, 1]))
    assert digest(make(2.0, [])) != digest(make(3.0, []))
    assert digest(make(np.eye(2), [])) != digest(make(2 * np.eye(2), []))
    assert digest(lambda rng: rng.normal()) != digest(lambda rng: rng.uniform())
    assert digest({"a": 1, "b": (2, 3)}) == digest({"b": (2, 3), "a": np.int64(1)})
