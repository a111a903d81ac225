"""
A 3x3 convolution with what follows it in a block. Without a GPU it runs in winograd.c, since PyTorch multiplies four times as often
and has no such algorithm for gradients.
"""
import ctypes
import math
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Any, Optional

import torch
from torch import Tensor
from torch.nn import functional

_G = torch.tensor([[6, 0, 0], [-4, -4, -4], [-4, 4, -4], [1, 2, 4], [1, -2, 4], [0, 0, 24]]) / 24
_TO_POINTS = torch.kron(_G, _G)


def convolve(
    features: Tensor, weights: Tensor, shifts: Tensor, log_gains: Optional[Tensor] = None, skip: Optional[Tensor] = None,
) -> Tensor:
    """
    Features have their channels last. The shifts and the gains have a row for each picture. With gains, a ReLU follows, and no skip.
    """
    count, height, width, _ = features.shape
    is_whole = height % 4 == width % 4 == count * height * width % 128 == weights.shape[0] % 16 == weights.shape[1] % 16 == 0
    if is_whole and not features.is_cuda and not torch.is_autocast_cpu_enabled():
        fused: Tensor = _Convolution.apply(features.contiguous(), weights, shifts.contiguous(), log_gains, skip)
        return fused
    sums = functional.conv2d(features.permute(0, 3, 1, 2), weights, padding=1).permute(0, 2, 3, 1)
    shifts = shifts[:, None, None].to(sums)
    if log_gains is not None:
        return torch.addcmul(shifts, sums, log_gains.exp()[:, None, None].to(sums)).relu_()
    return sums + shifts if skip is None else sums + shifts + skip


class _Convolution(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, *arguments: Any, **_: Any) -> Tensor:
        features, weights, shifts, log_gains, skip = arguments
        gains = None if log_gains is None else log_gains.exp().contiguous()
        results = _convolved(features, weights.permute(2, 3, 1, 0), _TO_POINTS, gains, shifts, None if skip is None else skip.contiguous())
        ctx.save_for_backward(features, weights, shifts, gains, None if gains is None else results)
        return results

    @staticmethod
    def backward(ctx: Any, *gradients: Any) -> tuple[Optional[Tensor], ...]:
        features, weights, shifts, gains, results = ctx.saved_tensors
        gradient = inner = gradients[0].contiguous()
        outputs, inputs = weights.shape[:2]
        if gains is None:
            by_gains, by_shifts = None, gradient.flatten(1, 2).sum(1)
        else:
            inner, by_gains, by_shifts = torch.empty_like(gradient), torch.zeros_like(gains), torch.zeros_like(gains)
            _call("unrectify", features, outputs, results, gradient, gains, shifts, inner, by_gains, by_shifts)
        by_points = torch.empty(36, inputs * outputs)
        _call("correlate", features, outputs, features, inner, by_points)
        by_weights = (_TO_POINTS.T @ by_points).view(3, 3, inputs, outputs).permute(3, 2, 0, 1)

        # A gradient goes back through the kernel turned by half, with its inputs and outputs exchanged.
        by_features = None
        if ctx.needs_input_grad[0]:
            by_features = _convolved(inner, weights.permute(2, 3, 0, 1), _TO_POINTS.flip(1), None, torch.zeros(len(inner), inputs), None)
        return by_features, by_weights, by_shifts, by_gains, gradient if ctx.needs_input_grad[4] else None


def _convolved(
    features: Tensor, taps: Tensor, to_points: Tensor, gains: Optional[Tensor], shifts: Tensor, skip: Optional[Tensor],
) -> Tensor:
    outputs = taps.shape[3]
    results = torch.empty(*features.shape[:3], outputs)
    gains, least = (torch.ones_like(shifts), -math.inf) if gains is None else (gains, 0)
    _call("convolve", features, outputs, features, to_points @ taps.reshape(9, -1), gains, shifts, skip, ctypes.c_float(least), results)
    return results


def _call(name: str, features: Tensor, outputs: int, *arguments: object) -> None:
    shape = (ctypes.c_long * 5)(*features.shape, outputs)
    _library()[name](shape, *(ctypes.c_void_p(value.data_ptr()) if isinstance(value, Tensor) else value for value in arguments))


@cache
def _library() -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as folder:
        built = f"{folder}/winograd.so"
        subprocess.run(["cc", "-O3", "-march=native", "-shared", "-fPIC", "-o", built, Path(__file__).with_suffix(".c")], check=True)
        return ctypes.CDLL(built)
