"""The convolution in C against PyTorch's own."""
import unittest

import torch
from torch.nn import functional

from winograd import convolve


class ConvolutionTests(unittest.TestCase):
    def test_results_and_gradients_are_those_of_pytorch(self):
        torch.manual_seed(1)

        # Fewer patches than are taken at once, more, and a size that the C does not take.
        for count, height, width, inputs, outputs in (2, 8, 8, 16, 16), (2, 16, 20, 48, 64), (8, 4, 36, 32, 80), (1, 6, 10, 7, 12):
            features, weights = torch.randn(count, height, width, inputs), torch.randn(outputs, inputs, 3, 3) / inputs
            shifts, log_gains, skip = torch.randn(count, outputs), torch.randn(count, outputs), torch.randn(count, height, width, outputs)
            for leaf in features, weights, shifts, log_gains, skip:
                leaf.requires_grad_()
            sums = functional.conv2d(features.permute(0, 3, 1, 2), weights, padding=1).permute(0, 2, 3, 1)
            rectified = (sums * log_gains.exp()[:, None, None] + shifts[:, None, None]).relu()
            with self.subTest(inputs=inputs):
                shared = [features, weights, shifts]
                self.assert_alike(convolve(*shared, log_gains), rectified, [*shared, log_gains])
                self.assert_alike(convolve(*shared, skip=skip), sums + shifts[:, None, None] + skip, [*shared, skip])

    def assert_alike(self, actual, expected, leaves):
        gradient = torch.randn(expected.shape)
        ours, theirs = ([result, *torch.autograd.grad(result, leaves, gradient, retain_graph=True)] for result in (actual, expected))
        for own, other in zip(ours, theirs):
            self.assertLess(float((own - other).norm() / other.norm()), 1e-4)
