"""The genetic algorithm's settings. A preset is a set of defaults for them, and all but the default follow a paper.

- paper1: Kanagaraj and Jawahar (2011), "Product design based on total cost of ownership approach".
- paper2: Mahato, "Optimization of chance constrained redundancy allocation problem with non-crisp component
  reliabilities".
- paper3: Mellal and others (2013), "Obsolescence optimization of electronic and mechatronic components by considering
  dependability and energy consumption".
- paper5: Mahato (2016), "Redundancy allocation at modular level in fuzzy environment using genetic algorithm".
"""

from typing import Annotated, Any, Literal

from pydantic import Field

from core.model.base import Count, Flag, Model, NonNegative, Probability, about

Preset = Literal["default", "paper1", "paper2", "paper3", "paper5"]


class GeneticSettings(Model):
    """The genetic algorithm's settings. Any that is not stated comes from the preset."""

    preset: Annotated[
        Preset,
        about(
            "Preset",
            "Ninefold's own, or the settings of paper 1 (Kanagaraj and Jawahar), 2 (Mahato, chance constraints), "
            "3 (Mellal and others) or 5 (Mahato, fuzzy modules).",
        ),
    ] = "default"
    population: Annotated[Count, Field(ge=2, le=100_000), about("Population", "Designs in each generation.")] = 160
    generations: Annotated[Count, Field(le=10_000_000), about("Generations", "How many to breed.")] = 400
    coding: Annotated[Literal["value", "binary"], about("Coding", "A gene is a number, or four or more bits.")] = (
        "value"
    )
    selection: Annotated[
        Literal["tournament", "roulette"], about("Selection", "The better of two, or a draw weighted by fitness.")
    ] = "tournament"
    roulette_k: Annotated[
        NonNegative, about("Roulette k", "The weight is exp(-k·fitness). With 0 it is in proportion to the benefit.")
    ] = 0
    crossover: Annotated[
        Literal["uniform", "one_point", "two_point", "intermediate"],
        about("Crossover", "How two parents are combined."),
    ] = "uniform"
    crossover_rate: Annotated[Probability, about("Crossover rate", "The share of pairs that cross over.")] = 0.9
    mutation: Annotated[
        Literal["both", "reset", "one_step"],
        about("Mutation", "A gene takes any value, or moves one step, or either."),
    ] = "both"
    mutation_rate: Annotated[Probability, about("Mutation rate", "The chance of a mutation.")] = 0.8
    mutation_per: Annotated[
        Literal["individual", "gene"],
        about("Mutation rate is per", "Whether that chance is for a design or for each gene."),
    ] = "individual"
    survival: Annotated[
        Literal["crowding", "generational"],
        about(
            "Survival", "A child replaces the design most like it if it is better, or the children replace everyone."
        ),
    ] = "crowding"
    elitism: Annotated[Count, about("Elitism", "How many of the best outlive a generational replacement.")] = 1
    penalty: Annotated[
        Literal["adaptive", "multiplied", "big_m", "feasibility_first"],
        about(
            "Broken limits",
            "A penalty that adapts, a multiplied cost, a huge cost, or ranking by how far they are broken.",
        ),
    ] = "adaptive"
    improve: Annotated[
        Flag,
        about(
            "Seed, repair and improve", "Start from greedy designs, and repair and improve the best by local changes."
        ),
    ] = True
    chance_limits: Annotated[
        Literal["formula", "simulation"],
        about("Judge chance limits by", "Their closed form, or 2,000 draws as in paper 2."),
    ] = "formula"

    def filled_in(self, slots: int) -> "GeneticSettings":
        return GeneticSettings.from_dict(_preset(self.preset, slots) | self.to_dict())


def _preset(name: Preset, slots: int) -> dict[str, Any]:
    classic = {"survival": "generational", "improve": False}
    roulette = {"selection": "roulette", "crossover": "one_point", "mutation": "reset", "mutation_per": "gene"}
    mahato = {"crossover": "intermediate", "crossover_rate": 0.85, "mutation": "one_step", "mutation_rate": 0.15}
    presets: dict[Preset, dict[str, Any]] = {
        "default": {},
        "paper1": classic
        | roulette
        | {"population": min(5 * slots, 100_000), "generations": 20 * slots, "roulette_k": 0.005, "crossover_rate": 0.6}
        | {"mutation_rate": 0.06, "elitism": 0, "penalty": "multiplied"},
        "paper2": classic
        | mahato
        | {"population": 100, "generations": 50, "penalty": "big_m", "chance_limits": "simulation"},
        # The paper gives no crossover rate and no penalty: 0.8 and Big-M are our choice.
        "paper3": classic
        | roulette
        | {"population": 60, "generations": 350, "coding": "binary", "crossover_rate": 0.8, "mutation_rate": 0.001}
        | {"elitism": 0, "penalty": "big_m"},
        "paper5": classic | mahato | {"population": 500, "generations": 300, "penalty": "feasibility_first"},
    }
    return presets[name]
