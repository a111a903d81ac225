using System.Numerics;

namespace ImageFilters;

/// <summary>
/// How well a kernel explains a blurred picture. Each cell of 4x4 pixels is taken for a Gaussian texture with a photograph's spectrum
/// and one of a few contrasts, blurred and with noise added (after Chakrabarti, Zickler and Freeman 2010). The filter that whitens it
/// also undoes the kernel's phase, so the true kernel gathers the detail into few cells, and a wrong one spreads ripples over calm ones.
/// </summary>
internal static unsafe class Likelihood
{
    /// <summary>In pixels: the softness that a scene is taken to have besides a kernel's blur.</summary>
    public const float SceneSoftness = 0.35f;

    /// <summary>The range of softness that is tried in a kernel's place.</summary>
    private const float LeastSoftness = 0.55f, MostSoftness = 8;

    /// <summary>A cell's variance is free within these factors, since noise differs with the brightness.</summary>
    private const float LeastScale = 0.8f, MostScale = 3;

    /// <summary>A block is sharp if no blur at all explains it by so much better than the kernel, and than this softness.</summary>
    private const float SharpMargin = 0.02f, SlightSoftness = 0.8f;

    /// <summary>The power that is taken to leak through a kernel's zeros, since no kernel is exact all over a real picture.</summary>
    private const float KernelError = 0.0005f;

    private const int Cell = 4, CellsInABlock = 8;

    /// <summary>
    /// The variances of the texture's gradients, in those of the noise: the first, the factor between two, and their number.
    /// </summary>
    private const float FirstContrast = 0.2f, ContrastStep = 12;
    private const int Contrasts = 5;

    /// <summary>A sharp photograph's spectrum falls by this much faster than 1 / |D|², for its lens and its pixels.</summary>
    private const float OwnSoftness = 0.3f;

    /// <summary>exp(-x) is as good as 0 from here on, and still no slow denormal.</summary>
    private static Vector<float> Negligible => new(30);

    /// <summary>The negative logarithm of the likelihood for each pixel, in each block of 32x32 pixels. Lower is better.</summary>
    /// <param name="seen">The picture.</param>
    /// <param name="kernel">Its supposed blur.</param>
    /// <param name="softness">The sigma of a Gaussian blur that the scene is supposed to have besides.</param>
    public static float[] Costs(Observation seen, BlurKernel kernel, float softness)
    {
        (Scratch scratch, int used) = (seen.Scratch, seen.Scratch.Used);
        Area inner = seen.Frame.Grown(-Math.Min(seen.Frame.Width, seen.Frame.Height) / 16);
        Plane mixture = new(scratch, inner.Width / Cell, inner.Height / Cell), costs = new(scratch, mixture.Width, mixture.Height);
        (Spectrum white, Plane logGain) = (seen.Fourier.NewSpectrum(), seen.Fourier.NewResponse());
        seen.Try(kernel, fillings: kernel.Reach > Cell ? 3 : 0);
        Plane expected = seen.Fourier.NewResponse();
        Expect(seen, softness, expected);
        for (int contrast = 0; contrast < Contrasts; contrast++)
        {
            Whiten(seen, expected, FirstContrast * MathF.Pow(ContrastStep, contrast), white, logGain);
            seen.Fourier.Inverse(white, seen.Spare);
            CellCosts(seen.Spare, inner, (float)seen.Fourier.Mean(logGain), contrast == 0 ? mixture : costs);
            if (contrast > 0)
            {
                Mix(costs, mixture);
            }
        }

        float[] blocks = BlockMeans(mixture);
        scratch.Used = used;
        return blocks;
    }

    public static double Cost(Observation seen, BlurKernel kernel, float softness = 0) => Costs(seen, kernel, softness).Average();

    /// <summary>The cost of the picture as one that is sharp or merely soft, which a kernel must beat.</summary>
    public static double CostWithoutKernel(Observation seen)
    {
        double best = Cost(seen, BlurKernel.Point);
        for (float softness = LeastSoftness; softness < MostSoftness; softness *= 1.4f)
        {
            double cost = Cost(seen, BlurKernel.Point, softness);
            if (cost > best)
            {
                break;
            }

            best = cost;
        }

        return best;
    }

    /// <summary>Whether two blocks or more are sharp. One may be chance, or a speck of dust.</summary>
    public static bool HasSharpPart(Observation seen, BlurKernel kernel)
    {
        float[] blurred = Costs(seen, kernel, 0), sharp = Costs(seen, BlurKernel.Point, 0);
        float[] soft = Costs(seen, BlurKernel.Point, SlightSoftness);
        return sharp.Where((cost, block) => cost < Math.Min(blurred[block], soft[block]) - SharpMargin).Count() > 1;
    }

    /// <summary>The blurred scene's power at each frequency, for a contrast of 1.</summary>
    [MethodImpl(HotLoop)]
    private static void Expect(Observation seen, float softness, Plane expected)
    {
        (Plane transferPower, Plane gradientPower) = (seen.TransferPower, seen.GradientPower);
        for (nint at = 0; at < expected.Length; at += Plane.Step)
        {
            Vector<float> gradient = gradientPower[at] + new Vector<float>(1e-5f);
            Vector<float> kept = transferPower[at] * Vector.Exp(Vector.MaxNative(gradient * (-softness * softness), -Negligible));
            expected[at] = (kept + new Vector<float>(KernelError)) / (gradient * (Vector<float>.One + gradient * OwnSoftness));
        }

        seen.Directions.Apply(seen, expected);
    }

    [MethodImpl(HotLoop)]
    private static void Whiten(Observation seen, Plane expected, float contrast, Spectrum white, Plane logGain)
    {
        (Spectrum matched, Plane transferPower, float variance) = (seen.Matched, seen.TransferPower, seen.NoiseVariance);
        for (nint at = 0; at < white.Length; at += Plane.Step)
        {
            Vector<float> powerGain = Vector<float>.One / ((expected[at] * contrast + Vector<float>.One) * variance);
            white[at] = matched[at] * Vector.SquareRoot(powerGain / (transferPower[at] + new Vector<float>(1e-12f)));
            logGain[at] = Vector.Log(powerGain) * 0.5f;
        }
    }

    [MethodImpl(HotLoop)]
    private static void CellCosts(Plane white, Area inner, float meanLogGain, Plane costs)
    {
        for (int y = 0; y < costs.Height; y++)
        {
            float* cell = white.Row(inner.Top + y * Cell) + inner.Left;
            for (int x = 0; x < costs.Width; x++, cell += Cell)
            {
                Vector4 squares = default;
                for (int row = 0; row < Cell; row++)
                {
                    squares += Vector4.Load(cell + row * white.Width) * Vector4.Load(cell + row * white.Width);
                }

                costs.Row(y)[x] = Vector4.Sum(squares) / (Cell * Cell);
            }
        }

        (Vector<float> least, Vector<float> most) = (new(LeastScale), new(MostScale));
        for (nint at = 0; at < costs.Length; at += Plane.Step)
        {
            Vector<float> scale = Vector.ClampNative(costs[at], least, most);
            costs[at] = ((costs[at] / scale + Vector.Log(scale)) / 2 - new Vector<float>(meanLogGain)) * (Cell * Cell);
        }
    }

    /// <summary>mixture = -log(exp(-mixture) + exp(-costs)).</summary>
    [MethodImpl(HotLoop)]
    private static void Mix(Plane costs, Plane mixture)
    {
        for (nint at = 0; at < mixture.Length; at += Plane.Step)
        {
            Vector<float> apart = Vector.MinNative(Vector.Abs(mixture[at] - costs[at]), Negligible);
            mixture[at] = Vector.MinNative(mixture[at], costs[at]) - Vector.Log(Vector<float>.One + Vector.Exp(-apart));
        }
    }

    [MethodImpl(HotLoop)]
    private static float[] BlockMeans(Plane cells)
    {
        (int across, int down) = (Math.Max(1, cells.Width / CellsInABlock), Math.Max(1, cells.Height / CellsInABlock));
        float[] sums = new float[across * down], pixels = new float[across * down];
        for (int y = 0; y < cells.Height; y++)
        {
            for (int x = 0; x < cells.Width; x++)
            {
                int block = y * down / cells.Height * across + x * across / cells.Width;
                sums[block] += cells.Row(y)[x];
                pixels[block] += Cell * Cell;
            }
        }

        return [.. sums.Zip(pixels, (sum, count) => sum / count)];
    }
}
