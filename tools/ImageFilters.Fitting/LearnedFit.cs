using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace ImageFilters.Fitting;

/// <summary>
/// Fits the filters of <see cref="LearnedInterpolator"/> for one factor: least squares in each bucket, on differences from the centre pixel.
/// The two gradient views each fit half of the truth, and the pattern view then fits what their sum leaves.
/// </summary>
internal sealed unsafe class LearnedFit(int factor) : ITileKernel
{
    private const int Radius = LearnedInterpolator.Radius, Side = LearnedInterpolator.Side, Taps = Side * Side;
    private const int Views = StructureHash.Views, Buckets = StructureHash.Buckets, Pattern = StructureHash.PatternView;

    /// <summary>Each bucket also gets this share of all of its phase's samples, which steadies the rare ones.</summary>
    private const double SharedWeight = 5e-5;

    private readonly EnlargementGrid grid = new(factor, PixelGrid.Center);
    private readonly NormalEquations[] problems = [.. Enumerable.Range(0, factor * factor * Views * Buckets).Select(_ => new NormalEquations(Taps))];
    private (RasterImage Small, RasterImage Truth)? pair;

    /// <summary>Null until the gradient views are fitted.</summary>
    private float[][]? filters;

    public TileShape Shape => new(1024, 1024, StructureHash.Reach);

    public byte[] Run(IEnumerable<RasterImage> pictures)
    {
        (RasterImage Small, RasterImage Truth)[] pairs = [.. pictures.SelectMany(picture => TrainingPairs.Make(picture, factor))];
        filters = Fit(pairs);
        filters = Fit(pairs);
        return MemoryMarshal.AsBytes(filters.SelectMany((filter, index) => Quantise(filter, sum: index / Buckets % Views == Pattern ? 0 : 0.5)).ToArray().AsSpan()).ToArray();
    }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        (RasterImage small, RasterImage truth) = pair ?? throw new InvalidOperationException();
        float* luma = tile.ReadColours(small).First;
        Planes buckets = tile.NewPlanes(Views);
        StructureHash narrow = StructureHash.Of<V>(tile, luma, 0), wide = StructureHash.Of<V>(tile, luma, 1);
        StructureHash.ClassifyPattern<V>(tile, luma, buckets[Pattern]);
        Span<float> sample = stackalloc float[Taps + 1];
        for (int phase = 0; phase < grid.Phases; phase++)
        {
            narrow.Classify<V>(grid.Position(phase % factor), grid.Position(phase / factor), buckets[0]);
            wide.Classify<V>(grid.Position(phase % factor), grid.Position(phase / factor), buckets[1]);
            for (int y = Radius; y < tile.Height - Radius; y++)
            {
                for (int x = Radius; x < tile.Width - Radius; x++)
                {
                    int at = tile.Offset(x, y), first = phase * Views * Buckets;
                    for (int row = 0; row < Side; row++)
                    {
                        new Span<float>(luma + at + tile.Offset(-Radius, row - Radius), Side).CopyTo(sample[(row * Side)..]);
                    }

                    sample[Taps] = truth.Samples[truth.Layout.OffsetOf((tile.Left + x) * factor + phase % factor, (tile.Top + y) * factor + phase / factor)];
                    TensorPrimitives.Subtract(sample, luma[at], sample);
                    Add(sample, first + (int)buckets[0][at], first + Buckets + (int)buckets[1][at], first + Pattern * Buckets + (int)buckets[Pattern][at]);
                }
            }
        }
    }

    /// <summary>The centre's own difference is always 0, so its weight is free, and is set to give the filter an exact sum.</summary>
    private static short[] Quantise(float[] weights, double sum)
    {
        short[] filter = [.. weights.Select(weight => checked((short)Math.Round(weight * LearnedInterpolator.One)))];
        filter[Taps / 2] = checked((short)(sum * LearnedInterpolator.One - filter.Sum(weight => weight)));
        return filter;
    }

    private static float[] Solve(Matrix<double> equations) =>
        [.. (equations.SubMatrix(0, Taps, 0, Taps) + Matrix<double>.Build.DenseIdentity(Taps)).Cholesky().Solve(equations.Column(Taps)).Select(weight => (float)weight)];

    private void Add(Span<float> sample, int narrow, int wide, int pattern)
    {
        if (filters is null)
        {
            sample[Taps] /= 2;
            problems[narrow].Add(sample);
            problems[wide].Add(sample);
        }
        else
        {
            sample[Taps] -= TensorPrimitives.Dot(sample[..Taps], filters[narrow]) + TensorPrimitives.Dot(sample[..Taps], filters[wide]);
            problems[pattern].Add(sample);
        }
    }

    private float[][] Fit((RasterImage Small, RasterImage Truth)[] pairs)
    {
        foreach ((RasterImage small, RasterImage truth) in pairs)
        {
            pair = (small, truth);
            TileDriver.Run(small.Width, small.Height, this, new ParallelOptions { MaxDegreeOfParallelism = 1 });
        }

        List<float[]> solved = [];
        foreach (Matrix<double>[] buckets in problems.Select(problem => problem.ToMatrix()).Chunk(Buckets))
        {
            Matrix<double> shared = SharedWeight * buckets.Aggregate((sum, bucket) => sum + bucket);
            solved.AddRange(buckets.Select(bucket => Solve(bucket + shared)));
        }

        return [.. solved];
    }
}
