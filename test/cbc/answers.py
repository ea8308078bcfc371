"""Solves the same PuLP and Pyomo models with the executable named, and writes what a script would see as JSON.

Each model has one optimum and one set of duals, so that two correct solvers agree.
"""

import json
import logging
import random
import shutil
import sys

import pulp
import pyomo.environ as pyo
from pyomo.common import Executable
from pyomo.contrib.appsi.solvers import Cbc

EXECUTABLE, OUT = sys.argv[1:]
logging.getLogger("pyomo").setLevel(logging.ERROR)


def blend(seed, sense, whole=0):
    """Has each kind of row and bound, and a constant. The first `whole` variables are integers."""
    rng = random.Random(seed)
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(8), bounds=(-2, 9))
    for j in range(whole):
        m.x[j].domain = pyo.Integers
    m.free = pyo.Var()

    def terms(least):
        return sum(rng.uniform(least, 5) * x for x in m.x.values())

    m.most = pyo.Constraint(range(2), rule=lambda m, i: terms(1) <= 70 + i)
    m.least = pyo.Constraint(expr=terms(1) >= 20)
    m.between = pyo.Constraint(expr=(-3, terms(-5), 4))
    m.equal = pyo.Constraint(expr=terms(-5) + m.free == 1)
    m.goal = pyo.Objective(expr=terms(-3) + 0.3 * m.free + 17, sense=sense)
    return m


def knapsack():
    """Is not solved by its relaxation, or by its first solution."""
    rng = random.Random(0)
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(100), domain=pyo.Binary)
    m.room = pyo.Constraint(range(10), rule=lambda m, _: sum(rng.randint(1, 999) * x for x in m.x.values()) <= 20000)
    m.goal = pyo.Objective(expr=sum(rng.randint(500, 999) * x for x in m.x.values()), sense=pyo.maximize)
    return m


def with_row(m, rule):
    m.extra = pyo.Constraint(rule=rule)
    return m


def without_row(m, name):
    m.component(name).deactivate()
    return m


def ordered(m, kind):
    m.y = pyo.Var(range(4), bounds=(0, 4))
    m.set = pyo.SOSConstraint(var=m.y, sos=kind)
    m.goal.expr += 5 * m.y[0] + m.y[1] + 2 * m.y[2] + 4.5 * m.y[3]
    return m


def started(m):
    for j in range(4):
        m.x[j].value = j % 2
    return m


def by_pyomo(m, **how):
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    results = pyo.SolverFactory("cbc", executable=EXECUTABLE).solve(m, load_solutions=False, **how)
    answer = {"condition": str(results.solver.termination_condition), "status": str(results.solver.status)}
    if pyo.check_optimal_termination(results):
        m.solutions.load_from(results)
        answer["sense"] = str(results.problem.sense)
        answer["bounds"] = [results.problem.lower_bound, results.problem.upper_bound]
        answer["values"] = {v.name: v.value for v in m.component_data_objects(pyo.Var)}
        answer["duals"] = {row.name: dual for row, dual in m.dual.items()}
        answer["reducedCosts"] = {v.name: cost for v, cost in m.rc.items()}
    return answer


def by_appsi(m):
    solver = Cbc()
    solver.config.executable = Executable(shutil.which(EXECUTABLE))
    results = solver.solve(m)
    return {
        "condition": results.termination_condition.name,
        "objective": results.best_feasible_objective,
        "values": {v.name: value for v, value in solver.get_primals().items()},
        "duals": {row.name: dual for row, dual in solver.get_duals().items()},
    }


def bakery(least_cake=0):
    problem = pulp.LpProblem("bakery", pulp.LpMaximize)
    bread = problem.add_variable("bread", 0, cat="Integer")
    cake = problem.add_variable("cake", least_cake, cat="Integer")
    dough = problem.add_variable("dough", 0, 2.5)
    problem += 7 * bread + 11 * cake + 4.5 * dough + 100
    problem += 3 * bread + 4 * cake + 2 * dough <= 41, "flour"
    problem += 2 * bread + 5 * cake + 1.5 * dough <= 37, "oven"
    bread.setInitialValue(1)
    return problem


def with_set(kind):
    problem = pulp.LpProblem("sets", pulp.LpMaximize)
    x = [problem.add_variable(f"x{j}", 0, 4) for j in range(4)]
    problem += pulp.lpDot([5, 1, 2, 4.5], x)
    problem += pulp.lpSum(x) <= 7, "total"
    getattr(problem, kind)["set"] = {variable: j + 1 for j, variable in enumerate(x)}
    return problem


def by_pulp(problem, use_mps=True, prices=True, **how):
    problem.solve(pulp.COIN_CMD(path=EXECUTABLE, msg=False, **how), use_mps=use_mps)
    answer = {"status": pulp.LpStatus[problem.status], "solution": pulp.LpSolution[problem.sol_status]}
    if problem.status == pulp.LpStatusOptimal:
        answer["values"] = {v.name: v.value() for v in problem.variables()}
    if problem.status == pulp.LpStatusOptimal and prices:
        answer["reducedCosts"] = {v.name: v.dj for v in problem.variables()}
        answer["rows"] = {row.name: [row.pi, row.slack] for row in problem.constraints()}
    return answer


answers = {
    "Pyomo, LP, minimised": by_pyomo(blend(1, pyo.minimize)),
    "Pyomo, LP, maximised": by_pyomo(blend(2, pyo.maximize)),
    "Pyomo, MIP, minimised": by_pyomo(blend(3, pyo.minimize, 4)),
    "Pyomo, MIP, maximised": by_pyomo(blend(4, pyo.maximize, 4)),
    "Pyomo, options": by_pyomo(
        blend(5, pyo.minimize, 4), timelimit=90, options={"ratioGap": 0, "threads": 2, "cuts": "off", "dualSimplex": ""}
    ),
    "Pyomo, warm start": by_pyomo(started(blend(6, pyo.maximize, 4)), warmstart=True),
    "Pyomo, infeasible": by_pyomo(with_row(blend(7, pyo.minimize), lambda m: m.x[0] + m.x[1] >= 19)),
    "Pyomo, no whole solution": by_pyomo(with_row(blend(8, pyo.minimize, 4), lambda m: 2 * m.x[0] + 2 * m.x[1] == 3)),
    "Pyomo, unbounded": by_pyomo(without_row(blend(9, pyo.maximize), "equal")),
    "Pyomo, no time": by_pyomo(knapsack(), options={"seconds": 0}),
    "Pyomo, one solution": by_pyomo(knapsack(), options={"maxSolutions": 1}),
    "Pyomo, SOS2": by_pyomo(ordered(blend(11, pyo.maximize), 2)),
    "Pyomo, APPSI": by_appsi(blend(10, pyo.maximize, 4)),
    "PuLP, MIP": by_pulp(bakery()),
    "PuLP, relaxation": by_pulp(bakery(), mip=False),
    "PuLP, options": by_pulp(bakery(), warmStart=True, cuts=True, presolve=False, strong=5, threads=2, timeLimit=90),
    "PuLP, infeasible": by_pulp(bakery(least_cake=8)),
    "PuLP, SOS1": by_pulp(with_set("sos1"), use_mps=False, prices=False),
    "PuLP, SOS2": by_pulp(with_set("sos2"), use_mps=False, prices=False),
}

with open(OUT, "w") as file:
    json.dump(answers, file)
