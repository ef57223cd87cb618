"""Small random tasks. Each function takes a random.Random, and gives PDDL or, for `sas`, SAS."""

COSTS = ["0", "1", "1", "2", "0.5", "3"]


def _cost_style(rng):
    return rng.choice([None, ["1"], ["0", "1", "1", "2"], ["1", "2"], COSTS])


def _priced(rng, costs):
    return f"(increase (total-cost) {rng.choice(costs)})" if costs else ""


def _problem(init, goal, costs):
    metric = "(:metric minimize (total-cost))" if costs else ""
    return f"(define (problem p) (:domain d) (:init {init}) (:goal {goal}) {metric})"


def graph(rng):
    """A walk on a graph with parallel edges and self-loops, and a lamp that may not matter."""
    places, costs = [f"p{n}" for n in range(rng.randint(2, 4))], _cost_style(rng)
    init = ["(at p0)"]
    for road in ("road", "rail"):
        for a in places:
            for b in places:
                if rng.random() < (0.45 if road == "road" else 0.12) / (1 + 2 * (a == b)):
                    init.append(f"({road} {a} {b})")
                    if costs and road == "road" and rng.random() < 0.93:
                        init.append(f"(= (toll {a} {b}) {rng.choice(costs)})")
    lamp = f"""(:action light :parameters () :precondition (at {rng.choice(places)})
                 :effect (and (lit) {_priced(rng, costs)}))"""
    domain = f"""(define (domain d) (:requirements :strips :typing :action-costs)
      (:types place) (:constants {" ".join(places)} - place)
      (:predicates (at ?p - place) (road ?a ?b - place) (rail ?a ?b - place) (lit) (done ?p))
      (:functions (total-cost) (toll ?a ?b - place))
      (:action drive :parameters (?a ?b - place) :precondition (and (at ?a) (road ?a ?b))
        :effect (and (not (at ?a)) (at ?b) {_priced(rng, costs and ["(toll ?a ?b)"])}))
      (:action ride :parameters (?a ?b - place) :precondition (and (at ?a) (rail ?a ?b))
        :effect (and (not (at ?a)) (at ?b) {_priced(rng, costs)}))
      {lamp if rng.random() < 0.5 else ""})"""
    goal = f"(and (at {rng.choice(places)}) {'(lit)' if rng.random() < 0.2 else ''})"
    return domain, _problem(" ".join(init), goal if rng.random() < 0.95 else "(and)", costs)


class Formulas:
    def __init__(self, rng, rich, derived=()):
        self.rng, self.rich, self.derived = rng, rich, list(derived)

    def atom(self, terms, basic=False):
        names = ["p", "q", "u", "v", "v"] + ([] if basic else ["fixed", *self.derived * 2])
        name = self.rng.choice(names)
        return f"({name})" if name in ("p", "q", "e") else f"({name} {self.rng.choice(terms)})"

    def literal(self, terms, basic=False):
        atom = self.atom(terms, basic)
        if not basic and self.rng.random() < 0.1:
            atom = f"(= {self.rng.choice(terms)} {self.rng.choice(terms)})"
        return atom if self.rng.random() < 0.6 else f"(not {atom})"

    def condition(self, terms, depth=2):
        rng = self.rng
        kind = rng.choice(["and", "or", "imply", "not", "forall", "exists", "", "", ""])
        if not (self.rich and depth and kind):
            return self.literal(terms)
        if kind in ("forall", "exists"):
            name, kinds = (
                rng.choice(["?x", "?z"]),
                rng.choice(["thing", "left", "(either left right)"]),
            )
            return f"({kind} ({name} - {kinds}) {self.condition([*terms, name, name], depth - 1)})"
        parts = [self.condition(terms, depth - 1) for _ in range(1 if kind == "not" else 2)]
        return f"({kind} {' '.join(parts)})"

    def effect(self, terms, conditional):
        roll = self.rng.random()
        if conditional and roll < 0.3:
            return f"(when {self.condition(terms, 1)} {self.literal(terms, True)})"
        if conditional and roll < 0.45:
            inner = [*terms, "?w", "?w"]
            when = f"(when {self.condition(inner, 1)} {self.literal(inner, True)})"
            return f"(forall (?w - thing) {when})"
        return self.literal(terms, True)


def _lifted(rng, rich, conditional, axioms):
    costs, rules = _cost_style(rng), ""
    if axioms:
        base = Formulas(rng, True)
        rules = f"""(:derived (d ?y - thing) (or {base.condition(["a", "?y", "?y"])}
                       (exists (?n - thing) (and (d ?n) {base.literal(["?n", "?y"])}))))
                    (:derived (e) {Formulas(rng, True, ["d"]).condition(["a", "b"])})"""
    make = Formulas(rng, rich, ["d", "e"] if axioms else [])
    actions = []
    for name in ("drive", "act", "do")[: rng.randint(2, 3)]:
        parameters = rng.choice(["", "?x - thing", "?x - thing", "?x - left", "?x"])
        terms = ["a", "b"] + ["?x"] * 4 * bool(parameters)
        pre = " ".join(make.condition(terms) for _ in range(rng.randint(0, 2)))
        effect = " ".join(make.effect(terms, conditional) for _ in range(rng.randint(1, 2)))
        if rng.random() < 0.25:
            here, there = rng.choice(terms), rng.choice(terms)
            pre, effect = f"{pre} (v {here})", f"(not (v {here})) (v {there})"
        actions.append(
            f"""(:action {name} :parameters ({parameters}) :precondition (and {pre})
                  :effect (and {effect} {_priced(rng, costs)}))"""
        )
    domain = f"""(define (domain d) (:requirements :adl :action-costs :derived-predicates)
      (:types left right - thing) (:constants a - left b - right)
      (:predicates (p) (q) (u ?x) (v ?x) (fixed ?x) {"(d ?x) (e)" if axioms else ""})
      (:functions (total-cost)) {rules} {" ".join(actions)})"""
    atoms = ["(p)", "(q)", "(u a)", "(u b)", "(v a)", "(v b)", "(fixed a)", "(fixed b)"]
    init = " ".join(atom for atom in atoms if rng.random() < 0.45)
    goal = " ".join(make.condition(["a", "b"]) for _ in range(rng.choice([1, 1, 2])))
    return domain, _problem(init, f"(and {goal})", costs)


def strips(rng):
    return _lifted(rng, rich=False, conditional=False, axioms=False)


def disjunctive(rng):
    return _lifted(rng, rich=True, conditional=False, axioms=False)


def adl(rng):
    return _lifted(rng, rich=True, conditional=True, axioms=False)


def derived(rng):
    return _lifted(rng, rich=True, conditional=rng.random() < 0.5, axioms=True)


def tour(rng):
    """One-way roads, and errands whose ADL conditions read only some of the places."""
    places = [f"p{n}" for n in range(rng.randint(3, 5))]
    roads = [
        f"(road {a} {b})" for a in places for b in places if rng.random() < (0.5 if a < b else 0.1)
    ]

    def where():
        one, two = (f"(at {rng.choice(places)})" for _ in range(2))
        other = rng.choice(["(tired)", "(not (tired))", "(road p0 p1)"])
        return rng.choice([one, f"(or {one} {two})", f"(not {one})", f"(or {one} {other})"])

    def errand(name):
        done = rng.choice([f"({name})", f"(when {where()} ({name}))"])
        return f"(:action do-{name} :parameters () :precondition {where()} :effect {done})"

    domain = f"""(define (domain d) (:requirements :adl) (:constants {" ".join(places)})
      (:predicates (at ?p) (road ?a ?b) (tired) (shopped))
      (:action drive :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
        :effect (and (not (at ?a)) (at ?b))) {errand("tired")} {errand("shopped")})"""
    goal = rng.choice(["(shopped)", f"(and (shopped) {where()})", where()])
    return domain, _problem(f"(at p0) {' '.join(roads)}", goal, None)


def switches(rng):
    """Switches that require one another to be on or off, so that negated atoms have mutexes."""
    names = [f"(s{n})" for n in range(5)]

    def literals(fewest, most):
        chosen = rng.sample(names, rng.randint(fewest, most))
        return " ".join(rng.choice([name, f"(not {name})"]) for name in chosen)

    def action(number):
        either = f"(or {literals(2, 2)})" if rng.random() < 0.15 else ""
        when = f"(when (and {literals(1, 2)}) {literals(1, 1)})" if rng.random() < 0.25 else ""
        return f"""(:action drive{number} :parameters ()
          :precondition (and {literals(1, 3)} {either}) :effect (and {literals(1, 2)} {when}))"""

    domain = f"""(define (domain d) (:requirements :adl) (:predicates {" ".join(names)})
      {" ".join(map(action, range(rng.randint(6, 9))))})"""
    init = " ".join(rng.sample(names, rng.randint(0, 3)))
    return domain, _problem(init, f"(and {literals(1, 2)})", None)


def sas_text(sizes, init, goal, operators):
    """An operator is a name, a precondition, a cost, and effects as (condition, var, value)."""
    lines = ["begin_version", 3, "end_version", "begin_metric", 1, "end_metric", len(sizes)]
    for var, size in enumerate(sizes):
        values = [f"Atom v{var}x{value}()" for value in range(size)]
        lines += ["begin_variable", f"var{var}", -1, size, *values, "end_variable"]
    lines += [0, "begin_state", *init, "end_state", "begin_goal", len(goal)]
    lines += [*(f"{var} {value}" for var, value in goal.items()), "end_goal", len(operators)]
    for name, pre, cost, effects in operators:
        prevail = [f"{v} {x}" for v, x in pre.items() if all(v != var for _, var, _ in effects)]
        lines += ["begin_operator", name, len(prevail), *prevail, len(effects)]
        for when, var, value in effects:
            facts = [f"{v} {x}" for v, x in when.items()]
            lines.append(" ".join(map(str, [len(when), *facts, var, pre.get(var, -1), value])))
        lines += [cost, "end_operator"]
    return "\n".join(map(str, [*lines, 0, ""]))


def sas(rng, costs=None):
    """Effects that overlap or keep a value, operators that share a name or need nothing."""
    sizes = [rng.choice([1, 2, 2, 3, 3, 4]) for _ in range(rng.randint(2, 4))]
    costs, conditional = costs or rng.choice([[1], [0, 1, 2], [1, 2, 3]]), rng.random() < 0.6

    def facts(most):
        chosen = rng.sample(range(len(sizes)), rng.randint(0, most))
        return {var: rng.randrange(sizes[var]) for var in chosen}

    def effects():
        chosen = rng.choices(range(len(sizes)), k=rng.randint(1, 3))
        return [(facts(2 * conditional), var, rng.randrange(sizes[var])) for var in chosen]

    operators = []
    for number in range(rng.randint(2, 5)):
        name, pre, cost, sets = (
            f"drive {number}"[number % 2 :],
            facts(2),
            rng.choice(costs),
            effects(),
        )
        operators.append((name, pre, cost, sets))
        var = rng.randrange(len(sizes))
        if var in pre and sizes[var] > 1 and rng.random() < 0.5:
            operators.append((name, pre | {var: (pre[var] + 1) % sizes[var]}, cost, effects()))
        elif rng.random() < 0.2:
            operators.append((name, facts(2), cost, sets))
    init = [rng.randrange(size) for size in sizes]
    return sas_text(sizes, init, facts(2) or {0: sizes[0] - 1}, operators)


PROVABLE = (graph, strips, graph, disjunctive)
ALL = (graph, strips, graph, disjunctive, adl, derived)


def chores(rng, feature):
    """Jobs that are mostly independent, and a few actions that link them by the given feature."""
    jobs, flags = ["j0", "j1", "j2"], ["f0", "f1"]

    def literal():
        return rng.choice(["({})", "({})", "(not ({}))"]).format(rng.choice(flags))

    def condition():
        if feature == "disjunction" and rng.random() < 0.7:
            return f"(or {literal()} {literal()})"
        if feature == "derived" and rng.random() < 0.7:
            return rng.choice(["(d)", "(e)", "(not (d))"])
        return literal()

    def effect():
        if feature == "conditional" and rng.random() < 0.7:
            return f"(when {literal()} {literal()})"
        return literal()

    actions = []
    for number, done in enumerate([*jobs, rng.choice(jobs), "x0", "x1"]):
        pre = condition() if rng.random() < (0.15 if feature == "conditional" else 0.3) else ""
        sets = effect() if rng.random() < 0.55 or done not in jobs else ""
        cost = rng.choice([0, 1]) if feature == "free" else 1
        actions.append(
            f"""(:action {rng.choice(["drive", "act"])}{number} :parameters ()
                  :precondition (and (not ({done})) {pre})
                  :effect (and ({done}) {sets} (increase (total-cost) {cost})))"""
        )
    rules = ""
    if feature == "derived":
        rules = f"(:derived (d) (or {literal()} (j0))) (:derived (e) (and (not (d)) {literal()}))"
    atoms = " ".join(f"({atom})" for atom in (*jobs, *flags, "x0", "x1"))
    domain = f"""(define (domain d) (:predicates {atoms} {"(d) (e)" if rules else ""})
      (:functions (total-cost)) {rules} {" ".join(actions)})"""
    init = " ".join(f"({flag})" for flag in flags if rng.random() < 0.4)
    # With few jobs in the goal, many plans go on after they have reached it.
    wanted = "(j0) (j1)" if feature == "onward" else "(j0) (j1) (j2)"
    more = rng.choice(["", condition(), condition(), condition()])
    if feature == "disjunction" and rng.random() < 0.3:
        more = "(or (x0) (x1))"
    return domain, _problem(init, f"(and {wanted} {more})", ["1"])


FEATURES = ("onward", "free", "conditional", "disjunction", "derived")


def twins(rng):
    """Two or three objects that the schemas and the goal treat alike, but the start does not.

    Now and then a price, a static fact or the goal sets one of them apart.
    """
    names, costs = ["a", "b", "c"][: rng.choice([2, 2, 3])], _cost_style(rng)
    odd = rng.choice(["", "", "", "price", "static", "goal"])

    def literal(terms):
        atom = rng.choice([f"({name} {rng.choice(terms)})" for name in "uuvvw"] + ["(p)"])
        return atom if rng.random() < 0.6 else f"(not {atom})"

    def action(number):
        terms = rng.choice([["?x"], ["?x"], ["?x", "?y"]])
        pre = rng.choice([literal(terms), f"(or {literal(terms)} {literal(terms)})", "(able ?x)"])
        more = rng.choice(["", literal(terms), f"(when {literal(terms)} {literal(terms)})"])
        price = _priced(rng, costs and [*costs, "(price ?x)"])
        return f"""(:action act{number} :parameters ({" ".join(terms)}) :precondition {pre}
          :effect (and {literal(terms)} {more} {price}))"""

    domain = f"""(define (domain d) (:requirements :adl :action-costs)
      (:constants {" ".join(names)})
      (:predicates (p) (u ?x) (v ?x) (w ?x) (at ?x) (able ?x)) (:functions (total-cost) (price ?x))
      (:action go :parameters (?x ?y) :precondition (at ?x)
        :effect (and (not (at ?x)) (at ?y) {_priced(rng, costs and ["1"])}))
      (:action mark :parameters (?x) :precondition (at ?x)
        :effect (and (u ?x) {_priced(rng, costs)}))
      {" ".join(map(action, range(rng.randint(1, 2))))})"""
    init = [f"({name} {x})" for name in "uvw" for x in names if rng.random() < 0.25]
    init += [f"(able {x})" for x in names[odd == "static" :]] + [f"(at {rng.choice(names)})"]
    init += [f"(= (price {x}) {1 + (odd == 'price' and x == 'a')})" for x in names]
    goal = rng.choice(["(forall (?x) (u ?x))", "(exists (?x) (and (u ?x) (at ?x)))"])
    return domain, _problem(" ".join(init), "(u a)" if odd == "goal" else goal, costs)
