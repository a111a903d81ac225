using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace ImageFilters.Fitting;

/// <summary>Fits the filters of <see cref="LearnedInterpolator"/> for one factor: least squares in each bucket, on differences from the centre pixel.</summary>
internal sealed unsafe class LearnedFit(int factor) : ITileKernel
{
    private const int Radius = LearnedInterpolator.Radius, Side = LearnedInterpolator.Side, Taps = Side * Side, Centre = Taps / 2;

    /// <summary>Each bucket also gets this share of all of its phase's samples, which steadies the rare ones.</summary>
    private const double SharedWeight = 2e-5;

    private readonly EnlargementGrid grid = new(factor, PixelGrid.Center);
    private readonly NormalEquations[] problems = [.. Enumerable.Range(0, factor * factor * StructureHash.Views * StructureHash.Buckets).Select(_ => new NormalEquations(Taps))];
    private (RasterImage Small, RasterImage Truth)? pair;

    public TileShape Shape => new(1024, 1024, StructureHash.Reach);

    public byte[] Run(IEnumerable<RasterImage> pictures)
    {
        foreach ((RasterImage small, RasterImage truth) in pictures.SelectMany(picture => TrainingPairs.Make(picture, factor)))
        {
            pair = (small, truth);
            TileDriver.Run(small.Width, small.Height, this, new ParallelOptions { MaxDegreeOfParallelism = 1 });
        }

        List<short> table = [];
        foreach (Matrix<double>[] buckets in problems.Select(problem => problem.ToMatrix()).Chunk(StructureHash.Buckets))
        {
            Matrix<double> shared = SharedWeight * buckets.Aggregate((sum, bucket) => sum + bucket);
            table.AddRange(buckets.SelectMany(bucket => Solve(bucket + shared)));
        }

        return MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(table)).ToArray();
    }

    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        (RasterImage small, RasterImage truth) = pair ?? throw new InvalidOperationException();
        float* luma = tile.ReadColours(small).First, buckets = tile.NewPlane();
        Span<float> sample = stackalloc float[Taps + 1];
        for (int view = 0; view < StructureHash.Views; view++)
        {
            StructureHash hash = StructureHash.Of<V>(tile, luma, view);
            for (int phase = 0; phase < grid.Phases; phase++)
            {
                hash.Classify<V>(grid.Position(phase % factor), grid.Position(phase / factor), buckets);
                for (int y = Radius; y < tile.Height - Radius; y++)
                {
                    for (int x = Radius; x < tile.Width - Radius; x++)
                    {
                        float* centre = luma + tile.Offset(x, y), row = centre - tile.Offset(Radius, Radius);
                        for (int tap = 0; tap < Taps; row += tile.Stride)
                        {
                            for (int column = 0; column < Side; column++)
                            {
                                sample[tap++] = row[column] - *centre;
                            }
                        }

                        sample[Taps] = truth.Samples[truth.Layout.OffsetOf((tile.Left + x) * factor + phase % factor, (tile.Top + y) * factor + phase / factor)] - *centre;
                        problems[(phase * StructureHash.Views + view) * StructureHash.Buckets + (int)buckets[tile.Offset(x, y)]].Add(sample);
                    }
                }
            }
        }
    }

    /// <summary>The centre's own difference is always 0, so its weight is free, and is set to make the filter's sum exactly 1.</summary>
    private static short[] Solve(Matrix<double> equations)
    {
        Vector<double> weights = (equations.SubMatrix(0, Taps, 0, Taps) + Matrix<double>.Build.DenseIdentity(Taps)).Cholesky().Solve(equations.Column(Taps));
        short[] filter = [.. weights.Select(weight => checked((short)Math.Round(weight * LearnedInterpolator.One)))];
        filter[Centre] = checked((short)(LearnedInterpolator.One - filter.Sum(weight => weight)));
        return filter;
    }
}
