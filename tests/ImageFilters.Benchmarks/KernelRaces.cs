using System.IO.Enumeration;
using OpenCvSharp;

namespace ImageFilters.Benchmarks;

/// <summary>Our filters beside OpenCV's, in memory. Ours include their noise estimate and the allocation of the result; OpenCV reuses its.</summary>
internal static class KernelRaces
{
    /// <summary>OpenCV's CV_CPU_AVX512_SKX, for which its kernels are compiled.</summary>
    private const CpuFeatures Avx512Skylake = (CpuFeatures)256;

    public static void Run(string only)
    {
        RasterImage large = BenchmarkPicture.Make(4000, 3000), medium = large.Crop(0, 0, 2000, 1500), small = large.Crop(0, 0, 512, 512);
        using Mat largeMat = Corpus.ToMat(large), mediumMat = Corpus.ToMat(medium), result = new(), grey = new(), smooth = new();
        Cv2.SetNumThreads(Environment.ProcessorCount);
        if (Cv2.CheckHardwareSupport(Avx512Skylake) != Lanes.AreWide)
        {
            throw new InvalidOperationException("Only one side of the race has AVX-512.");
        }

        Race[] races =
        [
            new("GMS3, 12 MP", () => new Gms3Filter().Apply(large), "bilateral 5x5", () => Bilateral(5), 0.7),
            new("GLAS, 12 MP", () => new GlasFilter().Apply(large), "bilateral 7x7", () => Bilateral(7), 0.45),
            new("Best Neighbor, 3 MP to 12 MP", () => new BestNeighborResizer().Apply(medium), "Lanczos4", () => Cv2.Resize(mediumMat, result, default, 2, 2, InterpolationFlags.Lanczos4), 0.3),
            new("SSLGD, 12 MP", () => new SslgdFilter().Apply(large), "bilateral 7x7", () => Bilateral(7), 2),
            .. Enum.GetValues<Interpolation>().Select(Doubling),
            Repair(RepairEffort.Fast, 0.06),
            Repair(RepairEffort.Balanced, 0.11),
            Repair(RepairEffort.Best, 0.75),
            new("Repair, 3 MP to 12 MP", () => new ImageRepairer { Scale = 2 }.Apply(medium), "non-local means, 3 MP", NonLocalMeans, 1),
            .. Enum.GetValues<ClassicMethod>().Where(method => method >= ClassicMethod.AdaptiveUnsharp).Select(Classic),
            new("Canny, 3 MP", () => new EdgeMapper { Method = EdgeMethod.Canny }.Apply(medium), "grey, Gaussian and Canny", Canny, 2),
            new("Fuzzy edges, 3 MP", () => new EdgeMapper { Method = EdgeMethod.Fuzzy }.Apply(medium), "non-local means, 3 MP", NonLocalMeans, 1),
        ];

        Console.WriteLine($"OpenCV {Cv2.GetVersionString()}, {Timing.Conditions}\n");
        Console.WriteLine("| Work | Ours | OpenCV | Its time | Ratio | At most |\n|---|---|---|---|---|---|");
        foreach (string row in Race.Run(races.Where(race => FileSystemName.MatchesSimpleExpression(only, race.Work))))
        {
            Console.WriteLine(row);
        }

        Console.WriteLine();

        Race Repair(RepairEffort effort, double limit) =>
            new($"Repair {effort}, 3 MP", () => new ImageRepairer { Effort = effort }.Apply(medium), "non-local means, 3 MP", NonLocalMeans, limit);

        Race Doubling(Interpolation method) =>
            new($"512x512 doubled, {method}", () => new BestNeighborResizer { Interpolation = method }.Apply(small), "non-local means, 3 MP", NonLocalMeans, method == Interpolation.INedi ? 1 : 0.1);

        Race Classic(ClassicMethod method) =>
            new($"{method}, 3 MP", () => new ClassicFilter { Method = method }.Apply(medium), "non-local means, 3 MP", NonLocalMeans, 1);

        // OpenCV's Canny neither blurs nor chooses its thresholds. These are about what ours chooses here, in the units of Sobel's mask.
        void Canny()
        {
            Cv2.CvtColor(mediumMat, grey, ColorConversionCodes.RGB2GRAY);
            Cv2.GaussianBlur(grey, smooth, default, Math.Sqrt(2));
            Cv2.Canny(smooth, result, 12, 30, L2gradient: true);
        }

        void NonLocalMeans() => Cv2.FastNlMeansDenoisingColored(mediumMat, result);

        void Bilateral(int diameter) => Cv2.BilateralFilter(largeMat, result, diameter, 25, diameter / 2.0);
    }
}
