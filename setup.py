"""Hand the metadata in settings.ini to setuptools."""

from configparser import ConfigParser
from pathlib import Path

from setuptools import find_packages, setup

parser = ConfigParser()
parser.read(Path(__file__).with_name("settings.ini"), encoding="utf-8")
settings = parser["DEFAULT"]

setup(
    version=settings["version"],
    description=settings["description"],
    author=settings["author"],
    license_expression=settings["license"],
    keywords=settings["keywords"].split(),
    python_requires=">=" + settings["min_python"],
    install_requires=settings["requirements"].split(),
    extras_require={
        name: settings[f"{name}_requirements"].split()
        for name in ("dask", "formats", "marking", "dev")
    },
    entry_points={"console_scripts": settings["console_scripts"].split()},
    package_dir={"": "."},  # an editable install then puts nbs/_tools within reach of nbdev
    packages=find_packages(include=[settings["lib_name"], settings["lib_name"] + ".*"]),
    package_data={"": ["py.typed", "*.csv", "*.md"]},
)
