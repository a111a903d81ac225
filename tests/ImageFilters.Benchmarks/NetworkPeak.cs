using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ImageFilters.Benchmarks;

/// <summary>The multiply-adds of each restorer's matrix products, over its whole time, as a share of the cores' peak for its kind of number.</summary>
internal static class NetworkPeak
{
    private const int PeakSums = 12, PeakRounds = 20_000_000;

    public static void Run()
    {
        RasterImage image = BenchmarkPicture.Make(2000, 1504);
        int lanes = Multiplier.UsesIntegers ? Vector256<short>.Count : Lanes.AreWide ? WideLanes.Count : PortableLanes.Count;
        Console.WriteLine($"{Timing.Conditions}\n\n| Network | 3 MP | Multiply-adds a pixel | Peak | Share of it |\n|---|---|---|---|---|");
        foreach (RepairEffort effort in Enum.GetValues<RepairEffort>())
        {
            double[] times = Timing.Medians(() => RestorationKernel.Correct(image, effort, new(null, 8), null).Dispose(), SpinAllCores);
            double peak = (double)Environment.ProcessorCount * PeakSums * PeakRounds * lanes / times[1], work = MultiplyAdds(effort);
            double share = work * image.Layout.Pixels / times[0] / peak;
            Console.WriteLine($"| {effort} | {times[0]:0} ms | {work:0} | {peak / 1e6:0} billion a second | {share:0%} |");
        }

        Console.WriteLine();
    }

    /// <summary>For a pixel. A cell of the first level has four, and Winograd's method leaves a quarter of a 3x3 convolution's.</summary>
    private static double MultiplyAdds(RepairEffort effort)
    {
        // A modulator's two layers run once a picture. Its network has a gate before each doubling, and both are 1x1.
        Queue<LayerWeights> layers = WeightsFile.Embedded($"{effort}".ToLowerInvariant());
        (double sum, int pixels, int pointwise, bool isAdaptive) = (0, 4, 0, layers.Peek().Side == 1);
        foreach (LayerWeights layer in layers.Skip(isAdaptive ? 2 : 0))
        {
            pixels *= layer.Side == 2 ? 4 : 1;
            sum += layer.Weights.Length / (layer.Side == 3 ? 4.0 : 1) / pixels;
            pixels /= layer.Side == 1 && (!isAdaptive || ++pointwise % 2 == 0) ? 4 : 1;
        }

        return sum;
    }

    private static void SpinAllCores() => TileDriver.ForEach(Environment.ProcessorCount, null, (index, _) =>
    {
        if (!float.IsFinite(Multiplier.UsesIntegers ? SpinIntegers(index) : Lanes.AreWide ? Spin<WideLanes>(index) : Spin<PortableLanes>(index)))
        {
            throw new InvalidOperationException("The sums overflowed.");
        }
    });

    /// <summary>Independent multiply-adds on registers alone.</summary>
    [MethodImpl(Compilation.HotLoop)]
    private static float Spin<V>(float seed)
        where V : unmanaged, ILanes<V>
    {
        V x = seed + 1, y = 1e-3f, a = 0f, b = 1f, c = 2f, d = 3f, e = 4f, f = 5f, g = 6f, h = 7f, i = 8f, j = 9f, k = 10f, l = 11f;
        for (int round = 0; round < PeakRounds; round++)
        {
            (a, b, c, d) = (V.MultiplyAdd(x, y, a), V.MultiplyAdd(x, y, b), V.MultiplyAdd(x, y, c), V.MultiplyAdd(x, y, d));
            (e, f, g, h) = (V.MultiplyAdd(x, y, e), V.MultiplyAdd(x, y, f), V.MultiplyAdd(x, y, g), V.MultiplyAdd(x, y, h));
            (i, j, k, l) = (V.MultiplyAdd(x, y, i), V.MultiplyAdd(x, y, j), V.MultiplyAdd(x, y, k), V.MultiplyAdd(x, y, l));
        }

        return (a + b + c + d + e + f + g + h + i + j + k + l).Sum();
    }

    [MethodImpl(Compilation.HotLoop)]
    private static int SpinIntegers(int seed)
    {
        Vector256<short> x = Vector256.Create((short)(seed + 1));
        Vector256<int> a = Vector256.Create(seed), b = a + a, c = b + b, d = c + c, e = d + d, f = e + e, g = f + f, h = g + g, i = h + h, j = i + i, k = j + j, l = k + k;
        for (int round = 0; round < PeakRounds; round++)
        {
            (a, b, c, d) = (Step(a, x), Step(b, x), Step(c, x), Step(d, x));
            (e, f, g, h) = (Step(e, x), Step(f, x), Step(g, x), Step(h, x));
            (i, j, k, l) = (Step(i, x), Step(j, x), Step(k, x), Step(l, x));
        }

        return Vector256.Sum(a + b + c + d + e + f + g + h + i + j + k + l);

        // A product of constants would be moved out of the loop.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<int> Step(Vector256<int> sum, Vector256<short> factor) => sum + Avx2.MultiplyAddAdjacent(sum.AsInt16(), factor);
    }
}
