using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Finds the kernel k with no negative weight that minimises k'Ak / 2 - b'k, where A is a convolution, by projected gradients
/// with Nesterov's momentum (FISTA). Only A's lags within twice the kernel's reach matter, so its transforms are small.
/// </summary>
internal static unsafe class KernelFit
{
    private const int Steps = 20;

    /// <summary>
    /// The penalty on a weight halves where its surroundings have this share of the peak: a path may grow, and a haze may not.
    /// </summary>
    private const float FaintShare = 0.08f;

    /// <param name="scratch">For the small planes.</param>
    /// <param name="autocorrelation">A, with its lag 0 at the first sample.</param>
    /// <param name="correlation">b, likewise.</param>
    /// <param name="start">The kernel so far.</param>
    /// <param name="reach">How far the result may reach.</param>
    /// <param name="restraint">What holds it back.</param>
    [MethodImpl(HotLoop)]
    public static BlurKernel Solve(
        Scratch scratch, Plane autocorrelation, Plane correlation, BlurKernel start, int reach, Restraint restraint)
    {
        int used = scratch.Used;
        var fourier = new Fourier(scratch, 4 * reach + 1, 4 * reach + 1);
        (Plane kernel, Plane ahead, Plane product) = (fourier.NewPlane(), fourier.NewPlane(), fourier.NewPlane());
        (Plane target, Spectrum matrix, Spectrum spectrum) = (fourier.NewPlane(), fourier.NewSpectrum(), fourier.NewSpectrum());
        CopyLags(autocorrelation, product, 2 * reach, beyond: 0);
        fourier.Forward(product, matrix);
        float rate = 1 / Math.Max(Greatest(matrix.Real.Span), 1e-20f), peak = Greatest(start.Weights);

        // Beyond the reach the target is so low that the projection keeps the kernel at 0.
        CopyLags(correlation, target, reach, beyond: float.NegativeInfinity);
        kernel.Span.Clear();
        float penalty = restraint.Sparsity * autocorrelation.Samples[0] * peak, faint = FaintShare * peak;
        for (int y = -reach; y <= reach; y++)
        {
            for (int x = -reach; x <= reach; x++)
            {
                float nearby = (2 * start[x, y] + start[x - 1, y] + start[x + 1, y] + start[x, y - 1] + start[x, y + 1]) / 6;
                target.Wrapped(x, y) -= penalty * faint / (nearby + faint);
                kernel.Wrapped(x, y) = start[x, y];
            }
        }

        kernel.Span.CopyTo(ahead.Span);
        for (int step = 0; step < Steps; step++)
        {
            fourier.Forward(ahead, spectrum);
            spectrum.Multiply(matrix);
            fourier.Inverse(spectrum, product);
            Descend(kernel, ahead, target, product, rate, momentum: step / (step + 3f), restraint.MostSum);
        }

        var result = BlurKernel.From(reach, (x, y) => kernel.Wrapped(x, y));
        scratch.Used = used;
        return result;
    }

    [MethodImpl(HotLoop)]
    private static void Descend(Plane kernel, Plane ahead, Plane target, Plane product, float rate, float momentum, float mostSum)
    {
        for (nint at = 0; at < kernel.Length; at += Plane.Step)
        {
            ahead[at] += (target[at] - product[at]) * rate;
        }

        var cut = new Vector<float>(Excess(ahead, mostSum));
        for (nint at = 0; at < kernel.Length; at += Plane.Step)
        {
            Vector<float> next = Vector.MaxNative(ahead[at] - cut, Vector<float>.Zero);
            ahead[at] = next + (next - kernel[at]) * momentum;
            kernel[at] = next;
        }
    }

    [MethodImpl(HotLoop)]
    private static void CopyLags(Plane source, Plane target, int reach, float beyond)
    {
        target.Span.Fill(beyond);
        for (int y = -reach; y <= reach; y++)
        {
            for (int x = -reach; x <= reach; x++)
            {
                target.Wrapped(x, y) = source.Wrapped(x, y);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static float Greatest(ReadOnlySpan<float> values)
    {
        float greatest = 0;
        foreach (float value in values)
        {
            greatest = float.MaxNative(greatest, value);
        }

        return greatest;
    }

    /// <summary>What must be taken from each weight for the positive ones to have no more than a sum, by Michelot's iteration.</summary>
    [MethodImpl(HotLoop)]
    private static float Excess(Plane weights, float mostSum)
    {
        const int Rounds = 4;
        float cut = 0;
        for (int round = 0; round < Rounds; round++)
        {
            Vector<float> sum = default, count = default, floor = new(cut);
            for (nint at = 0; at < weights.Length; at += Plane.Step)
            {
                Vector<float> isAbove = Vector.GreaterThan<float>(weights[at], floor);
                (sum, count) = (sum + (weights[at] & isAbove), count + (Vector<float>.One & isAbove));
            }

            cut = Math.Max(0, (Vector.Sum(sum) - mostSum) / Math.Max(1, Vector.Sum(count)));
        }

        return cut;
    }
}

/// <summary>What keeps a kernel from explaining the scene's own repeats as blur.</summary>
/// <param name="MostSum">
/// Its weights' sum before they are scaled to 1. It may be over 1, since the edges that it is fitted to lack the faint ones.
/// </param>
/// <param name="Sparsity">The penalty on weights that lie apart from the others.</param>
internal readonly record struct Restraint(float MostSum, float Sparsity);
