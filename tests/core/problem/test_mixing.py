import math

import pytest
from support.building import block, project

import core
from core.problem.compiler import compile_project


def many_parts(parts, most):
    each = [{"name": f"P{n}", "reliability": 0.7 + n % 5 / 20, "data": {"cost": 1 + n * 7 % 9}} for n in range(parts)]
    return project({"name": "A", "mix": True, "max": most, "parts": each}, block("B", 0.9, max=3), limit=14)


def test_a_block_with_millions_of_mixtures_is_proved():
    assert core.solve(many_parts(16, 14)).status == "optimal"


def test_a_mixture_that_was_sifted_out_is_still_scored_and_improved():
    subject = many_parts(9, 7)
    design = [{"block": "A", "part": part, "count": 1} for part in ("P1", "P5")]
    design.append({"block": "B", "part": subject.system.blocks[1].parts[0].name, "count": 1})
    assert compile_project(subject).blocks.sifted == [0]
    assert core.evaluate(subject, design).reliability == pytest.approx((1 - 0.25 * 0.3) * 0.9)
    sifted = core.improve(subject, design=design).to_dict()["blocks"]

    class WithEveryMixture(core.Run):
        def compile(self, project):
            compiled.append(super().compile(project, math.inf))
            return compiled[-1]

    compiled = []
    assert core.improve(subject, design=design, run=WithEveryMixture()).to_dict()["blocks"] == sifted
    assert {len(problem.blocks.sifted) for problem in compiled} == {0}


def test_the_exhaustive_solver_still_tries_every_mixture():
    every = core.solve(many_parts(9, 7), "exhaustive")
    assert every.designs_checked == 3 * (11440 - 1) == compile_project(many_parts(9, 7)).count_designs(unsifted=True)
    assert core.solve(many_parts(9, 7)).reliability == pytest.approx(every.reliability, rel=1e-14)
