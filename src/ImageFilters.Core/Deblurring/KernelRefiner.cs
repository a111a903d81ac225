using System.Numerics;
using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>
/// One round of blind deconvolution. It finds the picture with the fewest edges that explains the blurred one (an L0 penalty on gradients,
/// by half-quadratic splitting; Xu, Zheng and Jia 2013), and then fits the kernel to those edges by weighted least squares.
/// </summary>
internal sealed unsafe class KernelRefiner
{
    /// <summary>The splitting's pull towards the kept gradients rises in so many steps from the first value to the last.</summary>
    private const int Splits = 6;
    private const float FirstPull = 0.012f, LastPull = 3;

    /// <summary>The share that is added to the fit's diagonal. It keeps a faint path from shrinking to its brightest dot.</summary>
    private const float Ridge = 0.3f;

    /// <summary>The power of the noise against that of the texture that the edges leave out, and its floor at low frequencies.</summary>
    private const float NoiseToTexture = 0.015f, LowFrequencyFloor = 0.3f;

    /// <summary>How far the kernel may grow in a round, in pixels.</summary>
    private const int Growth = 3;

    /// <summary>An edge whose blur reaches this far out of the frame, as a share of the kernel's reach, is not fitted to.</summary>
    private const double Inset = 0.6;

    /// <summary>An edge must cost so many variances of the noise, or the noise itself is drawn.</summary>
    private const float LeastCostInVariances = 10;

    private readonly Observation seen;
    private readonly Fourier fourier;
    private readonly Plane across, down;
    private readonly Spectrum blurredAcross, blurredDown, first, second;

    public KernelRefiner(Observation seen)
    {
        (this.seen, fourier) = (seen, seen.Fourier);
        (across, down, first, second) = (fourier.NewPlane(), fourier.NewPlane(), fourier.NewSpectrum(), fourier.NewSpectrum());
        (blurredAcross, blurredDown) = (fourier.NewSpectrum(), fourier.NewSpectrum());
        seen.Blurred.Gradients(across, down);
        fourier.Forward(across, blurredAcross);
        fourier.Forward(down, blurredDown);
    }

    /// <param name="kernel">The kernel so far.</param>
    /// <param name="edgeCost">The L0 penalty. It is moved towards the one that keeps the wanted share.</param>
    /// <param name="edgeShare">
    /// The share of the pixels that should be edges. With too many the kernel shrinks to a dot, and with too few it frays.
    /// </param>
    /// <param name="restraint">For the fit.</param>
    public BlurKernel Improve(BlurKernel kernel, ref float edgeCost, double edgeShare, Restraint restraint)
    {
        const double SmallIsland = 0.015, MostChange = 3;
        seen.Try(kernel);
        FindEdges(edgeCost);
        Area inner = seen.Frame.Grown(-(int)(Inset * kernel.Reach) - 1);
        across.ClearOutside(inner);
        down.ClearOutside(inner);
        double share = (across.Length - MemoryMarshal.Cast<float, int>(across.Span).Count(0)) / (double)(inner.Width * inner.Height);
        edgeCost *= (float)Math.Clamp(share / edgeShare, 1 / MostChange, MostChange);
        edgeCost = Math.Max(edgeCost, LeastCostInVariances * seen.NoiseVariance);
        LeaveOutHighlights(inner, (int)(Inset * kernel.Reach));
        Correlate();
        int reach = Math.Min(seen.MostReach, kernel.Reach + Growth);
        return KernelFit.Solve(seen.Scratch, across, down, kernel, reach, restraint).Pruned(FaintWeightFor(kernel), SmallIsland).Centred();
    }

    /// <summary>As a share of the peak. A long kernel's path is faint beside the place where the camera rested.</summary>
    private static double FaintWeightFor(BlurKernel kernel) => 0.02 / Math.Max(1, kernel.Reach / 10.0);

    private static float PullAt(int split) => FirstPull * MathF.Pow(LastPull / FirstPull, Math.Min(split, Splits - 1) / (Splits - 1f));

    /// <summary>
    /// A lamp that clips keeps crisp edges however it is blurred. White paper or sky is kept, since few edges would be left without it.
    /// </summary>
    private void LeaveOutHighlights(Area inner, int around)
    {
        const double MostShare = 0.06;
        if (seen.ClippedShare > MostShare)
        {
            return;
        }

        foreach (Area cell in seen.Clipped.Select(cell => cell.Grown(around).Within(inner)).Where(cell => cell.Width > 0))
        {
            for (int y = cell.Top; y < cell.Bottom; y++)
            {
                across.RowSpan(y)[cell.Left..cell.Right].Clear();
                down.RowSpan(y)[cell.Left..cell.Right].Clear();
            }
        }
    }

    /// <summary>Leaves the sharp picture's gradients in <see cref="across"/> and <see cref="down"/>.</summary>
    private void FindEdges(float edgeCost)
    {
        first.Real.Span.Clear();
        first.Imaginary.Span.Clear();
        for (int split = 0; split < Splits; split++)
        {
            if (split > 0)
            {
                NegativeDivergence(across, down, seen.Spare);
                fourier.Forward(seen.Spare, first);
            }

            SolveForPicture(PullAt(split));
            fourier.Inverse(first, seen.Spare);
            seen.Spare.Gradients(across, down, threshold: MathF.Sqrt(edgeCost / PullAt(split + 1)));
        }
    }

    [MethodImpl(HotLoop)]
    private static void NegativeDivergence(Plane across, Plane down, Plane result)
    {
        across.WrapEdges();
        down.WrapEdges();
        for (nint at = 0; at < result.Length; at += Plane.Step)
        {
            result[at] = across[at - 1] - across[at] + down[at - down.Width] - down[at];
        }
    }

    /// <summary>X = (conj(K) Y + pull D'S) / (|K|² + pull |D|²), where D takes gradients and S holds the kept ones.</summary>
    [MethodImpl(HotLoop)]
    private void SolveForPicture(float pull)
    {
        (Spectrum picture, Spectrum matched) = (first, seen.Matched);
        (Plane transferPower, Plane gradientPower) = (seen.TransferPower, seen.GradientPower);
        var pulls = new Vector<float>(pull);
        for (nint at = 0; at < picture.Length; at += Plane.Step)
        {
            picture[at] = (matched[at] + picture[at] * pulls) * (Vector<float>.One / (transferPower[at] + gradientPower[at] * pulls));
        }
    }

    /// <summary>
    /// Replaces the edges with their autocorrelation and their correlation with the blurred gradients. What the edges leave unexplained
    /// is mostly texture, blurred by the same kernel, so a frequency counts the more the less the kernel passes of it.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Correlate()
    {
        (Spectrum x, Spectrum y, Plane transferPower, Plane gradientPower) = (first, second, seen.TransferPower, seen.GradientPower);
        fourier.Forward(across, x);
        fourier.Forward(down, y);
        for (nint at = 0; at < x.Length; at += Plane.Step)
        {
            Vector<float> noise = (gradientPower[at] + new Vector<float>(LowFrequencyFloor)) * NoiseToTexture;
            Vector<float> weight = Vector<float>.One / (transferPower[at] + noise), power = x[at].Power + y[at].Power;
            y[at] = (x[at].Conjugate * blurredAcross[at] + y[at].Conjugate * blurredDown[at]) * weight;
            x[at] = new(power * weight, default);
        }

        fourier.Inverse(x, across);
        fourier.Inverse(y, down);
        across.Samples[0] *= 1 + Ridge;
    }
}
