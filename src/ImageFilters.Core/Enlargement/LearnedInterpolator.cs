using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// Each output pixel's luma is the source's 7x7 neighbourhood under a filter that was fitted to its phase and its kind of structure:
/// the sum of one filter from each view of <see cref="StructureHash"/>. The chroma is Lanczos's.
/// </summary>
internal sealed unsafe class LearnedInterpolator(EnlargementGrid grid) : Interpolator
{
    public const int Radius = 3;
    public const int Side = 2 * Radius + 1;

    /// <summary>The tables hold the weights as little-endian 16-bit fractions of this, by phase, view, bucket, row and column.</summary>
    public const float One = 8192;

    /// <summary>In memory a filter's rows are padded with a zero to two vectors.</summary>
    private const int FilterFloats = Side * (Side + 1);

    private static readonly Lazy<float[]>[] Tables = [.. Enumerable.Range(2, 3).Select(factor => new Lazy<float[]>(() => Load(factor)))];

    private readonly LinearInterpolator lanczos = LinearInterpolator.Lanczos(grid);
    private readonly float[] filters = Tables[grid.Factor - 2].Value;

    public override int Reach => Math.Max(Radius + 1, StructureHash.Reach);

    public static string TableName(int factor) => $"learned-x{factor}.bin";

    public override void Interpolate<V>(in Tile tile, Planes source, ReadOnlySpan<Planes> phases)
    {
        lanczos.Interpolate<V>(tile, source, phases);
        float* luma = Luma.Of<V>(tile, source), learned = tile.NewPlane();
        Planes buckets = tile.NewPlanes(StructureHash.Views);
        StructureHash.ClassifyPattern<V>(tile, luma, buckets[StructureHash.PatternView]);
        StructureHash narrow = StructureHash.Of<V>(tile, luma, 0), wide = StructureHash.Of<V>(tile, luma, 1);
        for (int phase = 0; phase < grid.Phases; phase++)
        {
            (double x, double y) = (grid.Position(phase % grid.Factor), grid.Position(phase / grid.Factor));
            narrow.Classify<V>(x, y, buckets[0]);
            wide.Classify<V>(x, y, buckets[1]);
            fixed (float* table = &filters[phase * StructureHash.Views * StructureHash.Buckets * FilterFloats])
            {
                Filter(tile, luma, table, buckets, learned);
            }

            ReplaceLuma<V>(phases[phase], learned, tile.Cover(0));
        }
    }

    private static float[] Load(int factor)
    {
        using Stream stream = typeof(LearnedInterpolator).Assembly.GetManifestResourceStream(TableName(factor)) ?? throw new InvalidOperationException("The learned filters are missing.");
        short[] weights = new short[stream.Length / sizeof(short)];
        stream.ReadExactly(MemoryMarshal.AsBytes(weights.AsSpan()));
        float[] padded = new float[weights.Length / Side * (Side + 1)];
        for (int i = 0; i < weights.Length; i++)
        {
            padded[i + i / Side] = weights[i] / One;
        }

        return padded;
    }

    /// <summary>Every pixel has its own filter, so here the lanes run along a filter's rows.</summary>
    [MethodImpl(HotLoop)]
    private static void Filter(in Tile tile, float* luma, float* table, Planes buckets, float* result)
    {
        nint stride = tile.Stride;
        for (int y = 0; y < tile.Height; y++)
        {
            for (nint i = y * stride, end = i + tile.Width; i < end; i++)
            {
                float* narrow = table + (int)buckets.First[i] * FilterFloats, wide = table + (StructureHash.Buckets + (int)buckets.Second[i]) * FilterFloats;
                float* pattern = table + (2 * StructureHash.Buckets + (int)buckets.Third[i]) * FilterFloats;
                float* row = luma + i - Radius * stride - Radius;
                Vector128<float> left = default, right = default;
                for (nint tap = 0; tap < FilterFloats; tap += Side + 1, row += stride)
                {
                    left += (Vector128.Load(narrow + tap) + Vector128.Load(wide + tap) + Vector128.Load(pattern + tap)) * Vector128.Load(row);
                    right += (Vector128.Load(narrow + tap + 4) + Vector128.Load(wide + tap + 4) + Vector128.Load(pattern + tap + 4)) * Vector128.Load(row + 4);
                }

                result[i] = Vector128.Sum(left + right);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static void ReplaceLuma<V>(Planes planes, float* luma, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            var rgb = Colour<V>.Load(planes, i);
            V change = V.Load(luma + i) - Luma.Of(rgb);
            (rgb + new Colour<V>(change, change, change)).Store(planes, i);
        }
    }
}
