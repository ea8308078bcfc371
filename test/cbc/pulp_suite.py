"""Runs PuLP's own tests of COIN_CMD on superbasic-cbc, and writes each one's outcome to the JSON file named."""

import json
import sys
import unittest

from pulp.apis import coin_api
from pulp.tests import test_pulp

coin_api.cbc_path = "superbasic-cbc"

# One test expects a second to be too short to pack 60 bins. The problem is kept, to judge a packing that is found.
problems = {}
create = test_pulp.create_bin_packing_problem
test_pulp.create_bin_packing_problem = lambda bins, seed: problems.setdefault(bins, create(bins=bins, seed=seed))

result = unittest.TestResult()
unittest.defaultTestLoader.loadTestsFromTestCase(test_pulp.COIN_CMDTest).run(result)

with open(sys.argv[1], "w") as file:
    json.dump(
        {
            "run": result.testsRun,
            "skipped": [test.id() for test, _ in result.skipped],
            "failed": {test.id().split(".")[-1]: trace for test, trace in result.failures + result.errors},
            "packedSixtyBins": problems[60].valid(1e-6),
        },
        file,
    )
