"""Limits that have no closed form."""

from core.model.quantities import Uniform
from core.problem.pricing import Pricing


def simulated_resources(pricing: Pricing) -> list[int]:
    def needs_draws(index: int) -> bool:
        resource = pricing.project.resources[index]
        if resource.limit is None or isinstance(resource.limit, Uniform):
            return resource.limit is not None
        if not pricing.is_random(index):
            return False
        return resource.formula is not None or any(isinstance(data[resource.name], Uniform) for data in pricing.data)

    return [index for index in range(len(pricing.project.resources)) if needs_draws(index)]
