"""One plan as each planner writes it."""

import topq
from topq.reading.plan_files import read_plans

PLAN = ("pack bread", "pack cheese", "walk home park")
STEPS = "".join(f"({action})\n" for action in PLAN)
FORMATS = {
    "fast downward": STEPS + "; cost = 3 (unit cost)\n",
    "pyperplan": STEPS,
    "one line": "(pack bread ) (pack cheese)(walk home park) ; all of it",
    "ff": """ff: parsing domain file\n ... done.
Cueing down from goal distance:    3 into depth [1]

ff: found legal plan as follows

step    0: PACK BREAD
        1: PACK CHEESE
        2: WALK HOME PARK


time spent:    0.00 seconds instantiating 6 easy, 0 hard action templates
               0.00 seconds total time
""",
    "lpg": """\n; Version LPG-td-1.4\n; Seed 7\n; NrActions 3\n
10:   (WALK HOME PARK) [1]\n0:   (PACK BREAD) [1]\n2:   (PACK CHEESE) [1]\n""",
    "madagascar": "STEP 0: pack(bread) pack(cheese)\nSTEP 1: walk(home,park)\n",
    "madagascar -Q": "0 : (pack bread)\n1 : (pack cheese)\n2 : (walk home park)\n",
    "enhsp": """Domain parsed\nProblem Solved\n\nFound Plan:
0.0: (pack bread)\n1.0: (pack cheese)\n2.0: (walk home park)

Plan-Length:3\nMetric (Search):3.0\n""",
    "val": "0.000: (pack bread) [1.000]\n0.001: (pack cheese)\n1.002: (walk home park) [1.000]\n",
    "unified-planning": "SequentialPlan:\n    pack(bread)\n    pack(cheese)\n    walk(home, park)",
    "json": '{"plans": [{"cost": 3, "actions": ["pack bread", "pack cheese", "walk home park"]}]}',
    "json list": '[["(pack bread)", "PACK CHEESE", "walk(home, park)"]]',
}


def read(*paths):
    listed = read_plans(list(map(str, paths)), topq.Limits())
    return [listed.alphabet.spell(word) for word in listed.words], listed.warnings
