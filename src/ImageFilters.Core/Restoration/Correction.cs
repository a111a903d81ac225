using System.Numerics;
using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>
/// What a network would add to a picture: to each colour, to undo its damage, and to all alike, to undo a blur.
/// How much of each is added depends on the whole picture, so they are kept until that is known: as 16-bit fractions, outside the garbage
/// collector.
/// </summary>
internal sealed unsafe class Correction : IDisposable
{
    public const float StepsInALevel = 128;

    private readonly short* samples;
    private readonly int width, height, stride, rows, origin;

    public Correction(int width, int height, int colours, bool hasDetail, (int X, int Y) lead)
    {
        (this.width, this.height, PlaneCount) = (width, height, colours + (hasDetail ? 1 : 0));

        // Whole blocks from so far before the picture, and room for a vector that starts on the last pixel.
        (Colours, stride, rows) = (colours, lead.X + width + 2 * Lanes.MaxCount, lead.Y + height + Dct.Size);
        origin = lead.Y * stride + lead.X;
        long bytes = (long)stride * rows * PlaneCount * sizeof(short);
        samples = (short*)NativeMemory.Alloc((nuint)bytes);
        HugePages.Advise(samples, bytes);
    }

    /// <summary>One where the picture is grey, even if it has three channels.</summary>
    public int Colours { get; }

    /// <summary>The colours, and then the detail if that is wanted.</summary>
    public int PlaneCount { get; }

    /// <summary>The root mean square of the colours' correction, in levels.</summary>
    public double Size { get; private set; }

    public short* Row(int plane, int y) => samples + origin + ((long)plane * rows + y) * stride;

    public void MeasureSize(ParallelOptions? parallel)
    {
        double[] squares = new double[Colours * height];
        TileDriver.ForEach(squares.Length, parallel, (index, _) => squares[index] = Squares(Row(index / height, index % height), width));
        Size = Math.Sqrt(squares.Sum() / squares.Length / width) / StepsInALevel;
    }

    /// <summary>The picture's colours on a tile and its margin, with so much of their correction added.</summary>
    public Planes Read(in Tile tile, RasterImage image, double cleaning)
    {
        Planes planes = tile.ReadColours(image);
        for (int colour = 0; colour < planes.Count; colour++)
        {
            Add(tile, colour % Colours, cleaning, planes[colour]);
        }

        tile.RepeatEdges(planes);
        return planes;
    }

    public float* ReadDetail(in Tile tile, double sharpening)
    {
        float* detail = tile.NewZeroPlane();
        Add(tile, Colours, sharpening, detail);
        return detail;
    }

    public void Dispose() => NativeMemory.Free(samples);

    [MethodImpl(HotLoop)]
    private static ulong Squares(short* row, nint count)
    {
        nint x = 0;
        Vector<ulong> sums = default;
        for (; x + Vector<short>.Count <= count; x += Vector<short>.Count)
        {
            Vector.Widen(Vector.Load(row + x), out Vector<int> lower, out Vector<int> upper);
            Vector.Widen(Vector.AsVectorUInt32(lower * lower + upper * upper), out Vector<ulong> first, out Vector<ulong> second);
            sums += first + second;
        }

        ulong sum = Vector.Sum(sums);
        for (; x < count; x++)
        {
            sum += (ulong)(row[x] * row[x]);
        }

        return sum;
    }

    [MethodImpl(HotLoop)]
    private static void Add(short* steps, float share, float* row, nint count)
    {
        float scale = share / StepsInALevel;
        nint x = 0, half = Vector<float>.Count;
        for (; x + 2 * half <= count; x += 2 * half)
        {
            Vector.Widen(Vector.Load(steps + x), out Vector<int> lower, out Vector<int> upper);
            (Vector.Load(row + x) + Vector.ConvertToSingle(lower) * scale).Store(row + x);
            (Vector.Load(row + x + half) + Vector.ConvertToSingle(upper) * scale).Store(row + x + half);
        }

        for (; x < count; x++)
        {
            row[x] += steps[x] * scale;
        }
    }

    [MethodImpl(HotLoop)]
    private void Add(in Tile tile, int plane, double share, float* result)
    {
        (int firstX, int endX) = tile.ColumnsInImage();
        (int firstY, int endY) = tile.RowsInImage();
        for (int y = firstY; share != 0 && y < endY; y++)
        {
            short* steps = Row(plane, tile.Top + y) + tile.Left + firstX;
            Prefetch.Bytes(steps + (nint)Prefetch.RowsAhead * stride, (endX - firstX) * sizeof(short));
            Add(steps, (float)share, result + tile.Offset(firstX, y), endX - firstX);
        }
    }
}
