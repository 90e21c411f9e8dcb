"""Writes zipf.oracleGeneral beside this file: 10M requests for 1M objects, Zipf 0.8. Needs NumPy."""
import pathlib

import numpy

requests, objects = 10_000_000, 1_000_000
random = numpy.random.default_rng(1)
weights = numpy.arange(1, objects + 1) ** -0.8
trace = numpy.zeros(requests, dtype=[("time", "<u4"), ("id", "<u8"), ("size", "<u4"), ("next", "<i8")])
trace["id"] = random.permutation(objects)[random.choice(objects, requests, p=weights / weights.sum())] + 1
trace["time"], trace["size"], trace["next"] = numpy.arange(requests) // 1000, 1, -1
trace.tofile(pathlib.Path(__file__).with_name("zipf.oracleGeneral"))
