import numpy as np
import pytest
from support.building import example

import core
import resources
from core.analysis.run import figure_of
from core.problem.compiler import compile_project
from core.solvers.heuristics.genetic import operators
from core.solvers.heuristics.genetic.genome import Genome


@pytest.mark.parametrize(
    "name", ["fuzzy-modular", "ownership-15", "fyffe-170", "obsolescence-score", "integrated-series"]
)
def test_the_default_finds_the_optimum(name):
    answer = resources.known_answers()[name]
    result = core.solve(example(name), "ga", seed=1)
    assert result.status == "feasible"
    assert figure_of(example(name), result) == pytest.approx(
        answer.get("unreliability") or answer["objective"], rel=1e-6
    )


def test_a_seed_fixes_the_run():
    def course(seed):
        result = core.solve(example("fyffe-170"), "ga", seed=seed, options={"generations": 45})
        return [(record.step, record.best, record.mean) for record in result.progress if record.mean]

    assert set(course(3)) == set(course(3)) != set(course(4))


def test_a_preset_scales_with_the_project_and_yields_to_what_is_stated():
    settings = core.solve(example("ownership-5"), "ga", options={"preset": "paper1", "generations": 3}).settings
    assert (settings["population"], settings["generations"], settings["roulette_k"]) == (25, 3, 0.005)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mutation_rate": 1.5}, "at most 1"),
        ({"crossover": "three"}, "'one_point'"),
        ({"size": 3}, "population, generations"),
    ],
)
def test_bad_settings_list_what_is_allowed(options, message):
    with pytest.raises(core.InputError, match=message):
        core.solve(example("bridge"), "ga", options=options)


@pytest.mark.parametrize(
    ("kind", "most_switches"), [("one_point", 1), ("two_point", 2), ("uniform", 11), ("intermediate", 11)]
)
def test_crossover_shares_out_the_parents_genes(kind, most_switches):
    mothers, fathers = np.zeros((200, 12), dtype=int), np.full((200, 12), 9)
    first, second = np.split(operators.crossover(kind, mothers, fathers, 0.5, np.random.default_rng(0)), 2)
    assert (first + second == 9).all()
    assert (np.diff(first) != 0).sum(axis=1).max() <= most_switches
    assert 0.35 < first.any(axis=1).mean() < 0.65
    assert (len(np.unique(first)) > 2) == (kind == "intermediate")


def test_mutation_and_roulette_keep_their_rates():
    rng, genes = np.random.default_rng(0), np.full((2000, 10), 4)
    stepped = operators.mutate("one_step", genes, np.full(10, 5), 0.06, True, rng)
    assert set(stepped.ravel()) == {3, 4}
    assert (stepped != genes).mean() == pytest.approx(0.06, abs=0.01)
    assert set(operators.mutate("reset", genes, np.full(10, 5), 0.5, False, rng).ravel()) == {0, 1, 2, 3, 4}
    assert operators.roulette(np.array([0.0, 200]), 0.005, 20_000, rng).mean() == pytest.approx(
        1 / (1 + np.e), abs=0.02
    )


@pytest.mark.parametrize("binary", [False, True])
def test_any_design_can_be_written_as_genes(binary):
    genome = Genome(compile_project(example("fuzzy-modular")), binary)
    genes = np.random.default_rng(0).integers(genome.sizes, size=(300, len(genome.sizes)))
    rows, _ = genome.decode(genes)
    assert np.array_equal(genome.decode(genome.with_rows(genes[::-1], rows))[0], rows)
