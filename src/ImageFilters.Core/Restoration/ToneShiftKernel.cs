using System.Numerics;
using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>Finds where a result has moved the mean of any colour, over any window of 16x16 pixels, by more than a limit.</summary>
internal sealed unsafe class ToneShiftKernel(RasterImage source, RasterImage result, float limit) : ITileKernel
{
    /// <summary>Shifts are kept for squares of so many pixels, by their window's centre.</summary>
    public const int Cell = 8;

    private const int Window = 16;

    private readonly int across = TileShape.Parts(source.Width, Cell);
    private readonly float[] shifts = new float[TileShape.Parts(source.Width, Cell) * TileShape.Parts(source.Height, Cell)];

    /// <summary>In whole cells, so that no two tiles share one.</summary>
    public TileShape Shape => new(240, 96, Window / 2);

    /// <summary>Each cell's largest shift in levels, or 0 where it is within the limit. Null where all are.</summary>
    public static float[]? Find(RasterImage source, RasterImage result, double limit, ParallelOptions? parallel)
    {
        var kernel = new ToneShiftKernel(source, Reduced(result, result.Width / source.Width, parallel), (float)limit);
        TileDriver.Run(source.Width, source.Height, kernel, parallel);
        return kernel.shifts.AsSpan().ContainsAnyExcept(0f) ? kernel.shifts : null;
    }

    [MethodImpl(HotLoop)]
    public void Run<V>(in Tile tile)
        where V : unmanaged, ILanes<V>
    {
        Planes before = tile.ReadColours(source), after = tile.ReadColours(result);
        float* alpha = source.HasAlpha ? tile.ReadAlpha(source) : null, sums = tile.NewPlane();
        for (int colour = 0; colour < before.Count; colour++)
        {
            Subtract<V>(tile, after[colour], before[colour], alpha, sums);

            // Each doubling leaves the sum of twice as many pixels at the first of them.
            (int start, int end) = tile.Cover(tile.Margin);
            for (int reach = 1; reach < Window; reach *= 2)
            {
                AddAhead<V>(sums, reach, start, end);
                AddAhead<V>(sums, reach * tile.Stride, start, end - reach * tile.Stride);
            }

            KeepShifts<V>(tile, sums - tile.Offset(Window / 2, Window / 2));
        }
    }

    /// <summary>The differences, by how visible they are. Outside the picture there are none.</summary>
    [MethodImpl(HotLoop)]
    private static void Subtract<V>(in Tile tile, float* after, float* before, float* alpha, float* differences)
        where V : unmanaged, ILanes<V>
    {
        tile.Whole(differences).Clear();
        (int firstX, int endX) = tile.ColumnsInImage();
        (int firstY, int endY) = tile.RowsInImage();
        for (int y = firstY; y < endY; y++)
        {
            int end = tile.Offset(endX, y);
            for (nint i = tile.Offset(firstX, y); i < end; i += V.Count)
            {
                V difference = V.Load(after + i) - V.Load(before + i);
                (alpha is null ? difference : difference * V.Load(alpha + i) * (1f / 255)).Store(differences + i);
            }

            new Span<float>(differences + end, V.Count).Clear();
        }
    }

    [MethodImpl(HotLoop)]
    private static void AddAhead<V>(float* sums, nint ahead, nint start, nint end)
        where V : unmanaged, ILanes<V>
    {
        for (nint i = start; i < end; i += V.Count)
        {
            V.Load(sums + i + ahead).AddTo(sums + i);
        }
    }

    /// <summary>The mean of each square of an enlarged picture, at 16 bits.</summary>
    private static RasterImage Reduced(RasterImage large, int factor, ParallelOptions? parallel)
    {
        if (factor == 1)
        {
            return large;
        }

        PixelLayout layout = large.Layout with { Width = large.Width / factor, Height = large.Height / factor, BitDepth = 16 };
        byte[] samples = layout.Allocate();
        TileDriver.ForEach(layout.Height, parallel, (y, _) =>
            ReduceRow(large, factor, y, MemoryMarshal.Cast<byte, ushort>(samples.AsSpan(layout.OffsetOf(0, y), layout.RowBytes))));
        return new RasterImage(layout, samples);
    }

    [MethodImpl(HotLoop)]
    private static void ReduceRow(RasterImage large, int factor, int y, Span<ushort> row)
    {
        (int channels, int rowStep) = (large.Channels, large.Width * large.Channels);
        float scale = (float)ushort.MaxValue / large.Layout.MaxSample / (factor * factor);
        for (int pixel = 0; pixel < row.Length; pixel += channels)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                int sum = 0, first = factor * (y * rowStep + pixel) + channel;
                for (int line = 0; line < factor; line++, first += rowStep)
                {
                    for (int at = first; at < first + factor * channels; at += channels)
                    {
                        sum += large.SampleAt(at);
                    }
                }

                row[pixel + channel] = (ushort)(sum * scale + 0.5f);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void KeepShifts<V>(in Tile tile, float* sums)
        where V : unmanaged, ILanes<V>
    {
        const int Area = Window * Window;
        for (int y = 0; y < tile.Height; y++)
        {
            float* row = sums + tile.Offset(0, y);
            for (int first = 0; first < tile.Width; first += V.Count)
            {
                for (uint over = V.BitsBelow(limit * Area, V.Abs(V.Load(row + first))); over != 0; over &= over - 1)
                {
                    int x = first + BitOperations.TrailingZeroCount(over);
                    if (x < tile.Width)
                    {
                        ref float shift = ref shifts[(tile.Top + y) / Cell * across + (tile.Left + x) / Cell];
                        shift = Math.Max(shift, Math.Abs(row[x]) / Area);
                    }
                }
            }
        }
    }
}
