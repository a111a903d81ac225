"""Muon (Jordan et al. 2024): momentum whose matrix is made orthogonal before each step."""
from collections import defaultdict

import torch
from torch import Tensor

MOMENTUM = 0.9
WEIGHT_DECAY = 0.02


class Muon:
    def __init__(self, weights: list[Tensor]) -> None:
        # Weights of one shape are stacked, and so share each matrix product.
        groups: dict[torch.Size, list[Tensor]] = defaultdict(list)
        for weight in weights:
            groups[weight.shape].append(weight)
        self.groups = list(groups.values())
        self.momenta = [group[0].new_zeros(len(group), len(group[0]), group[0][0].numel()) for group in self.groups]

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for group, momentum in zip(self.groups, self.momenta):
            gradients = torch.stack([_as_matrix(weight.grad) for weight in group if weight.grad is not None])
            momentum.mul_(MOMENTUM).add_(gradients)
            updates = _orthogonal(gradients.add_(momentum, alpha=MOMENTUM))
            scale = max(1, updates.shape[1] / updates.shape[2]) ** 0.5
            for weight, update in zip(group, updates):
                outputs, inputs, height, width = weight.shape
                weight.mul_(1 - rate * WEIGHT_DECAY)
                weight.add_(update.reshape(outputs, height, width, inputs).permute(0, 3, 1, 2), alpha=-rate * scale)


def _as_matrix(weight: Tensor) -> Tensor:
    return weight.permute(0, 2, 3, 1).reshape(len(weight), -1)


def _orthogonal(matrices: Tensor) -> Tensor:
    """Five Newton-Schulz steps, which bring every singular value near 1. They are taken on the Gram matrix, which is the smaller."""
    is_tall = matrices.shape[1] > matrices.shape[2]
    x = matrices.mT if is_tall else matrices
    gram = x @ x.mT
    squared_norm = gram.diagonal(dim1=1, dim2=2).sum(1)[:, None, None] + 1e-24
    gram, identity = gram / squared_norm, torch.eye(x.shape[1], device=x.device)
    product = identity / squared_norm.sqrt()
    for _ in range(5):
        factor = torch.baddbmm(gram, gram, gram, beta=-4.775, alpha=2.0315).add_(identity, alpha=3.4445)
        product, gram = factor @ product, factor @ gram @ factor
    return (product @ x).mT if is_tall else product @ x
